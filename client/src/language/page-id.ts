import { newId } from '../shell/new-id.ts';
import { remembered } from '../shell/remembered.ts';

const left = remembered('tab', 'language.page', '');

/** Tells the gateway a reloaded page from a second one. */
export const pageId = left.peek() || newId();

/** It is in storage only between two loads, since a duplicated tab gets a copy of the storage. */
export function keepPageId(): void {
  const take = (): void => {
    left.value = '';
  };
  take();
  addEventListener('pageshow', take);
  addEventListener('pagehide', () => {
    left.value = pageId;
  });
}
