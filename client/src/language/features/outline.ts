// Asks for the symbols of the current file while the Outline or quick open shows them.
import { getService, ILanguageFeaturesService } from '@codingame/monaco-vscode-api';
import { computed, effect, signal, untracked } from '@preact/signals';
import * as monaco from 'monaco-editor';
import { activePath } from '../../editor/tabs.ts';
import { type Outline, outline, watchers } from '../../outline/store.ts';
import { afterEdit, type FileSymbol, loses, mended, nest } from '../../outline/symbols.ts';
import { hasErrors } from '../../problems/store.ts';
import { openTexts, textAt } from '../../text/store.ts';

type Model = monaco.editor.ITextModel;
type Providers = ILanguageFeaturesService['documentSymbolProvider'];
type InnerModel = Parameters<Providers['ordered']>[0];

const TYPING_MS = 250;
/** Errors are told later than symbols. An answer that loses symbols is believed if none has come in this time. */
const SETTLE_MS = 3000;
/** A file's symbols are read once after it opens, so that there are good ones even if the Outline is shown later. */
const FIRST_MS = 1500;
const COMMENT = /^\s*(\/\/|\/\*|\*\s|#\s|#$|--\s|%)/;

function flatten(model: Model, symbols: monaco.languages.DocumentSymbol[]): FileSymbol[] {
  const offsets = (range: monaco.IRange): [number, number] => [
    model.getOffsetAt(monaco.Range.getStartPosition(range)),
    model.getOffsetAt(monaco.Range.getEndPosition(range)),
  ];
  return symbols.flatMap(({ name, detail, kind, range, selectionRange, children }) => {
    const [[start, end], [nameStart, selected]] = [offsets(range), offsets(selectionRange)];
    const nameEnd = Math.min(selected, nameStart + name.length);
    return [{ name, detail: detail ?? '', kind, start, end, nameStart, nameEnd }, ...flatten(model, children ?? [])];
  });
}

class Symbols {
  /** Counts the changes to the text and to its servers. */
  readonly changes = signal(0);
  readonly #answers = signal(0);
  readonly #settled = signal(true);
  #good: FileSymbol[] = [];
  #fresh: FileSymbol[] = [];
  #failed = false;
  #answered = -1;
  #settling: number | undefined;
  readonly #model: Model;
  readonly #providers: Providers;

  constructor(model: Model, providers: Providers) {
    this.#model = model;
    this.#providers = providers;
    model.onDidChangeContent(({ changes }) => {
      for (const { rangeOffset: start, rangeLength, text } of changes) {
        const edit = { start, end: start + rangeLength, text };
        [this.#good, this.#fresh] = [afterEdit(this.#good, edit), afterEdit(this.#fresh, edit)];
      }
      this.changes.value++;
    });
    let first: number | undefined;
    const served = (): void => {
      this.changes.value++;
      clearTimeout(first);
      first = setTimeout(() => this.#answered < 0 && this.ask(new monaco.CancellationTokenSource().token), FIRST_MS);
    };
    const subscriptions = [providers.onDidChange(served), model.onDidChangeLanguage(served)];
    model.onWillDispose(() => {
      clearTimeout(first);
      for (const subscription of subscriptions) subscription.dispose();
    });
    served();
  }

  async ask(token: monaco.CancellationToken): Promise<void> {
    const [model, turn] = [this.#model, this.changes.peek()];
    if (model.isDisposed() || turn === this.#answered) return;
    const inner = model as unknown as InnerModel;
    const asked = this.#providers.ordered(inner).map(async (one) => one.provideDocumentSymbols(inner, token));
    if (asked.length === 0) return;
    // The first server to have any symbols is taken, so a slow linter holds nothing up.
    const some = asked.map(async (answer) => ((await answer)?.length ? answer : Promise.reject()));
    const found = await Promise.any(some).catch(() => undefined);
    const failed = !found && (await Promise.allSettled(asked)).some(({ status }) => status === 'rejected');
    if (token.isCancellationRequested || model.isDisposed() || turn !== this.changes.peek()) return;
    this.#answered = turn;
    this.#failed = failed;
    this.#fresh = flatten(model, found ?? []);
    this.#good = this.#good.filter(
      ({ nameStart }) => !COMMENT.test(model.getLineContent(model.getPositionAt(nameStart).lineNumber)),
    );
    if (!loses(this.#good, this.#fresh)) this.#good = this.#fresh;
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => {
      this.#settled.value = true;
    }, SETTLE_MS);
    this.#settled.value = false;
    this.#answers.value++;
  }

  /** An effect that calls it follows the text, the answers and the file's errors. */
  outline(path: string): Outline {
    const model = this.#model;
    void this.#answers.value;
    const current = this.changes.value === this.#answered;
    const doubted = hasErrors(path) || this.#failed;
    if (current && this.#settled.value && !doubted) this.#good = this.#fresh;
    const symbols = nest(mended(this.#good, this.#fresh));
    const waiting = this.#providers.has(model as unknown as InnerModel) ? 'loading' : 'unserved';
    const known = this.#answered >= 0 && (current || symbols.length > 0);
    return {
      path,
      symbols,
      state: !known ? waiting : doubted && loses(this.#good, this.#fresh) ? 'kept' : 'current',
      offsetAt: ({ line, column }) => (model.isDisposed() ? -1 : model.getOffsetAt({ lineNumber: line, column })),
      positionAt(offset) {
        const { lineNumber: line, column } = model.getPositionAt(offset);
        return { line, column };
      },
    };
  }
}

export async function feedOutline(): Promise<void> {
  const providers = (await getService(ILanguageFeaturesService)).documentSymbolProvider;
  const all = new WeakMap<Model, Symbols>();
  const symbolsOf = (model: Model): Symbols => {
    const symbols = all.get(model) ?? untracked(() => new Symbols(model, providers));
    all.set(model, symbols);
    return symbols;
  };
  effect(() => {
    for (const { model } of openTexts.value) symbolsOf(model);
  });
  const shown = computed(() => (watchers.value > 0 ? textAt(activePath.value) : undefined));
  effect(() => {
    const text = shown.value;
    outline.value = text && symbolsOf(text.model).outline(text.path);
  });
  let last: unknown;
  effect(() => {
    const text = shown.value;
    const delay = text === last ? TYPING_MS : 0;
    last = text;
    if (!text) return undefined;
    const symbols = symbolsOf(text.model);
    void symbols.changes.value;
    const source = new monaco.CancellationTokenSource();
    const timer = setTimeout(() => symbols.ask(source.token), delay);
    return () => {
      clearTimeout(timer);
      source.cancel();
    };
  });
}
