import { signal } from '@preact/signals';
import type { ComponentType, JSX } from 'preact';
import { reportError } from './notices.ts';

/** A component whose code is fetched when it first shows. */
export function lazy<P extends object>(load: () => Promise<ComponentType<P>>): ComponentType<P> {
  const loaded = signal<ComponentType<P> | undefined>(undefined);
  let asked = false;
  return (props: P): JSX.Element | null => {
    if (!asked)
      load().then((component) => {
        loaded.value = component;
      }, reportError);
    asked = true;
    const Loaded = loaded.value;
    return Loaded ? <Loaded {...props} /> : null;
  };
}
