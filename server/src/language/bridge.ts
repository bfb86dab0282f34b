import { z } from 'zod';
import { Failure, messageOf } from '#shared/errors.ts';
import type { ServerEntry } from '#shared/presets.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Link } from '../gateway/link.ts';
import { type Child, describeExit } from '../process/child.ts';
import { FrameReader, frame } from '../process/framing.ts';
import { withTrueEdits, withTrueLocations } from './true-uris.ts';

const envelope = z.looseObject({ id: z.union([z.string(), z.number()]).nullish(), method: z.string().optional() });
type Envelope = z.infer<typeof envelope>;

const configurationParams = z.object({ items: z.array(z.object({ section: z.string().nullish() })) });

/** Requests whose answers point at sources, which may then be opened wherever they are. */
const POINTING = /^textDocument\/(definition|declaration|typeDefinition|implementation|references)$/;
const SHUTDOWN_ID = 'stillpoint/shutdown';

function parse(text: string): Envelope | undefined {
  try {
    return envelope.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function section(settings: unknown, name: string | null | undefined): unknown {
  const keys = name ? name.split('.') : [];
  return keys.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], settings) ?? null;
}

/** Carries LSP between one socket and one server's stdio. Most messages pass as the text that they came as. */
export class Bridge {
  readonly #link: Link;
  readonly #child: Child;
  readonly #entry: ServerEntry;
  readonly #workspace: Workspace;
  /** For the requests under way whose answers name files: what gives those their true paths. */
  readonly #pointing = new Map<Envelope['id'], (result: unknown) => unknown>();
  #failure: Failure | undefined;

  constructor(link: Link, child: Child, entry: ServerEntry, workspace: Workspace) {
    this.#link = link;
    this.#child = child;
    this.#entry = entry;
    this.#workspace = workspace;
  }

  /** Resolves when the server has ended because the socket closed; rejects if it ended first. */
  async run(): Promise<void> {
    const link = this.#link;
    const child = this.#child;
    const reader = new FrameReader(
      (text) => this.#fromServer(text),
      (text) => this.#log(text),
    );
    child.stdout.on('data', (chunk: Buffer) => {
      try {
        if (!this.#failure) reader.push(chunk);
      } catch (error) {
        this.#failure = new Failure('tool-failed', `${this.#entry.name} broke the protocol. ${messageOf(error)}`);
        void child.stop();
      }
      link.throttle(child.stdout);
    });
    child.stdin.on('drain', () => link.resume());
    link.onMessage((text) => this.#fromPage(text));
    link.onClose(() => void this.#shutDown());
    link.resume();
    if (!link.open) void child.stop();

    const exit = await child.exited;
    if (!link.open) return;
    const message = `${this.#entry.name} ${describeExit(exit)}.`;
    throw (
      this.#failure ?? new Failure('tool-failed', message, { detail: child.errorTail, remedy: 'stillpoint doctor' })
    );
  }

  #toServer(message: object): void {
    this.#child.stdin.write(frame(JSON.stringify({ jsonrpc: '2.0', ...message })));
  }

  #log(message: string): void {
    this.#link.send(JSON.stringify({ jsonrpc: '2.0', method: 'window/logMessage', params: { type: 4, message } }));
  }

  #fromPage(text: string): void {
    const message = parse(text);
    if (!message) {
      const error = { code: -32700, message: 'Each frame must hold one JSON-RPC message.' };
      this.#link.send(JSON.stringify({ jsonrpc: '2.0', id: null, error }));
      return;
    }
    const workspace = this.#workspace;
    if (POINTING.test(message.method ?? ''))
      this.#pointing.set(message.id, (result) => withTrueLocations(result, (path) => workspace.admit(path)));
    if (message.method === 'textDocument/rename')
      this.#pointing.set(message.id, (result) => withTrueEdits(result, (path) => workspace.truePath(path)));
    if (!this.#child.stdin.write(frame(text))) this.#link.pause();
  }

  #fromServer(text: string): void {
    const message = parse(text);
    const asked = message?.method === 'workspace/configuration' && configurationParams.safeParse(message.params).data;
    if (!message) {
      this.#log(text);
    } else if (message.id === SHUTDOWN_ID) {
      this.#toServer({ method: 'exit' });
    } else if (asked) {
      this.#toServer({
        id: message.id,
        result: asked.items.map((item) => section(this.#entry.settings, item.section)),
      });
    } else {
      const mend = message.method ? undefined : this.#pointing.get(message.id);
      if (mend) this.#pointing.delete(message.id);
      this.#link.send(mend && message.result ? JSON.stringify({ ...message, result: mend(message.result) }) : text);
    }
  }

  #shutDown(): Promise<unknown> {
    return this.#child.stop(() => {
      this.#toServer({ id: SHUTDOWN_ID, method: 'shutdown' });
      return this.#child.exited;
    });
  }
}
