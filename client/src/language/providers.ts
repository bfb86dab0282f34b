// A document selector can't say "this root but not the one inside it", nor take in a library's file later. So a
// server's providers are registered for all files with its mark, and Monaco's registries offer them only for its own.
import { ILanguageFeaturesService, StandaloneServices } from '@codingame/monaco-vscode-api/services';
import { effect, untracked } from '@preact/signals';
import type { BaseLanguageClient } from 'vscode-languageclient/browser.js';
import { pathOfUri } from '../shell/workspace.ts';
import { assigned, type Slot } from './status.ts';

type Registry = ILanguageFeaturesService['hoverProvider'];
type Provider = Parameters<Registry['register']>[1];
type Model = Parameters<Registry['ordered']>[0];

/** The scheme of a filter that matches nothing, and whose language is the mark. */
const MARK = 'stillpoint-server';

const marked = new Map<string, Slot>();
const owners = new WeakMap<Provider, Slot>();
let lastMark = 0;

export function markProviders(
  { protocol2CodeConverter: converter }: BaseLanguageClient,
  slot: Slot,
  ended: AbortSignal,
): void {
  const language = `${++lastMark}`;
  const convert = converter.asDocumentSelector;
  marked.set(language, slot);
  ended.addEventListener('abort', () => marked.delete(language));
  converter.asDocumentSelector = (selector) => [convert(selector), { scheme: MARK, language }].flat();
}

/** Those that are for this file: the main server's, the other servers', then the editor's own. */
function forModel(model: Model | undefined, providers: Provider[]): Provider[] {
  const slots = (model && assigned.peek().get(pathOfUri(model.uri))) ?? [];
  return [...slots, undefined].flatMap((slot) => providers.filter((provider) => owners.get(provider) === slot));
}

function narrow(registry: Registry): void {
  const { register, all, ordered, orderedGroups } = registry;
  registry.register = (selector, provider) => {
    for (const filter of [selector].flat()) {
      const slot = typeof filter === 'object' && filter.scheme === MARK && marked.get(filter.language ?? '');
      if (slot) owners.set(provider, slot);
    }
    return register.call(registry, selector, provider);
  };
  registry.all = (model) => forModel(model, all.call(registry, model));
  registry.ordered = (model, recursive) => forModel(model, ordered.call(registry, model, recursive));
  registry.orderedGroups = (model) =>
    orderedGroups
      .call(registry, model)
      .map((group) => forModel(model, group))
      .filter((group) => group.length > 0);
}

/** Runs once, before any server's client starts. */
export function narrowProviders(): void {
  // The service comes as a lazy proxy, which has no keys of its own.
  const parts = Object.values(StandaloneServices.get(ILanguageFeaturesService).valueOf());
  const registries = parts.filter((part): part is Registry => typeof part?.orderedGroups === 'function');
  registries.forEach(narrow);
  effect(() => {
    void assigned.value;
    // A file is shown before its servers are known. This makes the editors look for providers again.
    untracked(() => {
      for (const registry of registries) {
        const [provider] = registry.allNoModel().filter((one) => owners.has(one));
        if (provider) registry.register([], provider).dispose();
      }
    });
  });
}
