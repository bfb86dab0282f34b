import { signal } from '@preact/signals';

export type ServerState = 'starting' | 'ready' | 'failed';

/** The language servers that this page uses, by id. */
export const serverStates = signal<Record<string, ServerState>>({});
