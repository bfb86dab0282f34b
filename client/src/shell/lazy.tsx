// Code that is fetched at its first use. A browser may remember a failed import until the page is reloaded, so none is
// tried while the link is down.
import { computed, signal } from '@preact/signals';
import type { ComponentType, JSX } from 'preact';
import { messageOf } from '#shared/errors.ts';
import { embedded } from './embedded.ts';
import { linkDown, linkExpected } from './link.ts';
import { notify } from './notices.ts';

/** An embed's code doesn't come from its gateway. */
const reachable = computed(() => embedded || linkExpected.value);

export function reportNotLoaded(what: string, error: unknown): void {
  const actions = [{ title: 'Reload', run: () => location.reload() }];
  notify({ topic: what, message: `${what} could not be loaded.`, detail: messageOf(error), actions });
}

/** A command's code. Until it has been fetched, the command is refused while the link is down. */
export function lazyModule<T>(load: () => Promise<T>): () => Promise<T> {
  let loaded: T | undefined;
  return async () => {
    if (!loaded && !reachable.peek()) throw linkDown();
    loaded ??= await load();
    return loaded;
  };
}

/** A component whose code is fetched when it first shows, or else when the link is back. */
export function lazy<P extends object>(load: () => Promise<ComponentType<P>>): ComponentType<P> {
  const loaded = signal<ComponentType<P> | undefined>(undefined);
  let asked = false;
  return (props: P): JSX.Element | null => {
    const Loaded = loaded.value;
    if (Loaded) return <Loaded {...props} />;
    if (reachable.value && !asked)
      load().then(
        (component) => {
          loaded.value = component;
        },
        (error: unknown) => reportNotLoaded('A part of the page', error),
      );
    asked = reachable.value;
    return null;
  };
}
