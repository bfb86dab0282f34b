import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import { Failure } from '#shared/errors.ts';
import { loggedContainer } from '../console/logged.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { PAUSE_GROUP, type Remote, withPreview, withPreviews } from '../inspector/remote.ts';
import type { Frame } from '../target/frames.ts';
import type { Stop } from '../target/stop.ts';
import type { Container, Row } from './container.ts';
import { evaluateIn } from './expression.ts';
import { containerFor, type Moment, pagedSize } from './objects.ts';
import { previewOf, typeOf } from './preview.ts';
import { type Reading, Renames } from './renames.ts';

/** Where a value came from. With no stop, it is a result in the console and lasts as long as the program. */
export interface Origin {
  stop?: Stop | undefined;
  frame?: Frame | undefined;
}

/** `identity` is the same for one object at every stop and through every alias. */
export type Variable = Dap.Variable & { identity?: number | undefined };

interface Listing {
  rows: Row[];
  shown: Remote[];
}

type Entry = Origin & { container: Container; ahead?: Promise<Listing> | undefined };

/** Hands out `variablesReference`s. None is used twice, so a stale one can't name another stop's value. */
export class Variables {
  readonly #inspector: Inspector;
  readonly #currentStop: () => Stop | undefined;
  readonly #lasting = new Map<number, Entry>();
  readonly #byStop = new WeakMap<Stop, Map<number, Entry>>();
  readonly #moments = new WeakMap<Stop, object>();
  #lastReference = 0;

  constructor(inspector: Inspector, currentStop: () => Stop | undefined) {
    this.#inspector = inspector;
    this.#currentStop = currentStop;
  }

  register(container: Container, { stop, frame }: Origin): number {
    const entries = stop ? (this.#byStop.get(stop) ?? new Map<number, Entry>()) : this.#lasting;
    if (stop) this.#byStop.set(stop, entries);
    entries.set(++this.#lastReference, { container, stop, frame });
    return this.#lastReference;
  }

  readonly moment: Moment = () => {
    const stop = this.#currentStop();
    return stop && (this.#moments.get(stop) ?? stop);
  };

  /** Code has run that may have changed anything. */
  noteEdit(): void {
    const stop = this.#currentStop();
    if (!stop) return;
    stop.edited = true;
    this.#moments.set(stop, {});
  }

  async describe(row: Row & { value: Remote }, origin: Origin, format?: Dap.ValueFormat): Promise<Variable> {
    return this.variableOf(
      { ...row, value: await withPreview(this.#inspector, row.value, format?.hex) },
      origin,
      format,
    );
  }

  /** The row's value must have its preview. */
  variableOf(row: Row, origin: Origin, format?: Dap.ValueFormat): Variable {
    const { name, evaluateName, hint: presentationHint } = row;
    if ('text' in row) {
      const variablesReference = row.inside ? this.register(row.inside, origin) : 0;
      return { name, value: row.text, evaluateName, presentationHint, variablesReference };
    }
    const { value } = row;
    const subject = { inspector: this.#inspector, object: value, path: evaluateName };
    const opens = value.objectId && value.type !== 'symbol';
    const variablesReference = opens ? this.register(containerFor(subject, this.moment), origin) : 0;
    const indexedVariables = pagedSize(value);
    const hasSource = value.type === 'function' && !value.description?.endsWith('{ [native code] }');
    return {
      name,
      value: row.label ?? previewOf(value, { hex: format?.hex }),
      type: typeOf(value),
      evaluateName,
      presentationHint,
      variablesReference,
      valueLocationReference: hasSource ? variablesReference : undefined,
      indexedVariables,
      // Counting them would cost a request for each list. There is its length or size at least, and all come at once.
      namedVariables: indexedVariables && 1,
      identity: value.summary?.identity,
    };
  }

  containerOf(variablesReference: number): Container {
    return this.#entry(variablesReference).container;
  }

  /** Starts on a list that the client is about to ask for, while it still reads the stack and the scopes. */
  readAhead(variablesReference: number): void {
    const entry = this.#entry(variablesReference);
    entry.ahead = this.#read({ variablesReference });
    // It fails if the program moves on first, and then no one asks for it.
    entry.ahead.catch(() => {});
  }

  async #read({ variablesReference, ...page }: Dap.VariablesArguments): Promise<Listing> {
    const rows = await this.#entry(variablesReference).container.rows(page);
    // Nothing is run in a program that has moved on.
    this.#entry(variablesReference);
    const values = rows.map((row): Remote => ('value' in row ? row.value : { type: 'undefined' }));
    return { rows, shown: await withPreviews(this.#inspector, values, page.format?.hex) };
  }

  async list(args: Dap.VariablesArguments): Promise<Variable[]> {
    const { variablesReference, ...page } = args;
    const entry = this.#entry(variablesReference);
    const { ahead } = entry;
    entry.ahead = undefined;
    const plain = !entry.stop?.edited && !page.filter && !page.start && !page.count && !page.format?.hex;
    const { rows, shown } = await (ahead && plain ? ahead : this.#read(args));
    // The program may have moved on meanwhile.
    this.#entry(variablesReference);
    return rows.map((row, index) =>
      this.variableOf({ ...row, value: shown[index] ?? { type: 'undefined' } }, entry, page.format),
    );
  }

  async set(args: Dap.SetVariableArguments, reading: Reading): Promise<Dap.SetVariableResponse['body']> {
    const { name, variablesReference } = args;
    const entry = this.#entry(variablesReference);
    const stop = this.#currentStop();
    if (!entry.container.assign) throw new Failure('unsupported', `${name} can't be set.`);
    const frame = entry.frame ?? stop?.frames[0];
    const expression = (await Renames.read(reading, frame)).translate(args.value);
    const given = await evaluateIn(this.#inspector, frame, expression, {
      objectGroup: entry.stop ? PAUSE_GROUP : 'console',
    });
    const value = await entry.container.assign(name, given);
    this.noteEdit();
    return this.describe({ name, value }, entry, args.format);
  }

  /** A function's `valueLocationReference` is its `variablesReference`. */
  async locate(reference: number): Promise<Protocol.Debugger.Location> {
    const location = await this.#entry(reference).container.location?.();
    if (!location) throw new Failure('not-found', 'That value has no place in the source.');
    return location;
  }

  #entry(reference: number): Entry {
    const logged = loggedContainer(this.#inspector, reference, this.moment);
    if (logged) return { container: logged };
    const stop = this.#currentStop();
    const entry = this.#lasting.get(reference) ?? (stop && this.#byStop.get(stop)?.get(reference));
    if (!entry) throw new Failure('wrong-state', 'That value is not part of the current stop.');
    return entry;
  }
}
