import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { messageOf, systemCode } from '#shared/errors.ts';
import { movedPath, type WorkspaceEvents } from '#shared/events.ts';
import { type Draft, type DraftMessage, type DraftReply, draftMessage } from '#shared/text/drafts.ts';
import { editorText } from '#shared/text/lines.ts';
import { Turns } from '#shared/turns.ts';
import { validate } from '#shared/validate.ts';
import type { Workspace } from '../files/workspace.ts';
import type { Context } from '../gateway/context.ts';
import type { Link } from '../gateway/link.ts';
import { type Claim, type Claimable, isClaimed, tryClaim } from '../state/claims.ts';
import { storing } from '../state/storing.ts';
import { readBytes, revisionOf } from './disk.ts';
import { decode } from './encoding.ts';
import { appendEntry, readJournal, withEdits } from './journal.ts';
import { namesIn, writePrivate } from './stored.ts';

const ENDING = '.jsonl';

interface Holder {
  link: Link;
  page?: string;
  /** Keeps another gateway on this workspace from giving the page's drafts to one of its own. */
  claim?: Claim | undefined;
  /** The drafts that it holds, each with the last change that is stored, if changes may be appended. */
  held: Map<string, number | undefined>;
}

/** The unsaved texts of a workspace. Each is held by at most one page, and only that page can change or drop it. */
export class Drafts {
  readonly #workspace: Workspace;
  readonly #folder: string;
  readonly #warn: (message: string) => void;
  readonly #holders = new Set<Holder>();
  readonly #turns = new Turns();

  constructor({ workspace, ownDir, events, warn }: Context) {
    this.#workspace = workspace;
    this.#folder = join(ownDir, 'drafts');
    const told = new Set<string>();
    this.#warn = (message) => {
      if (told.has(message)) return;
      told.add(message);
      warn(message);
      events.warn(message);
    };
  }

  serve(link: Link): void {
    const holder: Holder = { link, held: new Map() };
    this.#holders.add(holder);
    link.onMessage((text) => void this.#turns.take(() => this.#receive(holder, text)));
    link.onClose(() => void this.#turns.take(async () => this.#forget(holder)));
  }

  move(move: WorkspaceEvents['moved']): Promise<void> {
    return this.#turns.take(async () => {
      for (const id of await this.#ids()) {
        const draft = await this.#read(id);
        const path = draft && movedPath(draft.path, move);
        if (path) await appendEntry(this.#file(id), { path });
      }
    });
  }

  flush(): Promise<void> {
    return this.#turns.over();
  }

  async #receive(holder: Holder, text: string): Promise<void> {
    if (!this.#holders.has(holder)) return;
    let id: string | undefined;
    let reply: DraftReply | undefined;
    try {
      const message = validate(draftMessage, JSON.parse(text), 'The message');
      id = 'draft' in message ? message.draft.id : 'id' in message ? message.id : undefined;
      const another = [...this.#holders].some((other) => other !== holder && other.held.has(id ?? ''));
      if (!another) reply = await this.#carryOut(holder, message);
      else if (message.type === 'put') reply = { type: 'failed', id, message: 'Another page holds this draft.' };
    } catch (error) {
      if (id && holder.held.has(id)) holder.held.set(id, undefined);
      reply = { type: 'failed', id, message: messageOf(error) };
    }
    if (reply) holder.link.send(JSON.stringify(reply));
  }

  async #carryOut(holder: Holder, message: DraftMessage): Promise<DraftReply | undefined> {
    switch (message.type) {
      case 'join':
        for (const other of this.#holders) {
          if (other === holder || ![message.page, ...message.ended].includes(other.page ?? '')) continue;
          this.#forget(other);
          other.link.close();
        }
        holder.page = message.page;
        return undefined;
      case 'begin': {
        const { draft, edits, length } = message;
        const bytes = await readBytes((await this.#workspace.resolveReadable(draft.path)).real);
        const text = withEdits(editorText(decode(bytes, draft.encoding)), edits);
        if (revisionOf(bytes) !== draft.revision || text.length !== length)
          throw new Error('The file is not the one that was edited.');
        return this.#carryOut(holder, { type: 'put', draft: { ...draft, text } });
      }
      case 'put':
      case 'offer': {
        const { id, seq, page } = message.draft;
        if (message.type === 'put')
          holder.claim ??= await storing(this.#folder, async () => tryClaim(this.#draftsOf(page)));
        if (message.type === 'put' || ((await this.#read(id))?.seq ?? -1) < seq)
          await writePrivate(this.#file(id), JSON.stringify(message.draft));
        if (message.type === 'put') holder.held.set(id, seq);
        return { type: 'kept', id, seq };
      }
      case 'edit': {
        const { id, seq, edits } = message;
        if (holder.held.get(id) !== seq - 1) throw new Error('An earlier change to this draft is missing.');
        await appendEntry(this.#file(id), { seq, edits });
        holder.held.set(id, seq);
        return { type: 'kept', id, seq };
      }
      case 'drop':
        await rm(this.#file(message.id), { force: true });
        holder.held.delete(message.id);
        return { type: 'dropped', id: message.id };
      case 'claim':
        return { type: 'claimed', drafts: await this.#claim(holder, message.alive) };
    }
  }

  async #claim(holder: Holder, alive: string[]): Promise<Draft[]> {
    const drafts: Draft[] = [];
    const ids = await this.#ids().catch((error: unknown) => {
      this.#warn(`The drafts can't be listed. ${messageOf(error)}`);
      return [];
    });
    for (const id of ids) {
      if ([...this.#holders].some(({ held }) => held.has(id))) continue;
      const draft = await this.#read(id);
      if (!draft || alive.includes(draft.page) || isClaimed(this.#draftsOf(draft.page))) continue;
      holder.held.set(id, undefined);
      drafts.push(draft);
    }
    return drafts;
  }

  #forget(holder: Holder): void {
    this.#holders.delete(holder);
    holder.claim?.release();
  }

  #draftsOf(page: string): Claimable {
    return { folder: this.#folder, subject: `page-${page}` };
  }

  #file(id: string): string {
    return join(this.#folder, id + ENDING);
  }

  async #ids(): Promise<string[]> {
    return (await namesIn(this.#folder, ENDING)).map((name) => name.slice(0, -ENDING.length));
  }

  /** One that is damaged, or is a newer Stillpoint's, stays where it is. */
  async #read(id: string): Promise<Draft | undefined> {
    try {
      return { ...(await readJournal(this.#file(id))), id };
    } catch (error) {
      const why = error instanceof SyntaxError ? 'It is not JSON.' : messageOf(error);
      if (systemCode(error) !== 'ENOENT') this.#warn(`The draft ${this.#file(id)} can't be read. ${why}`);
      return undefined;
    }
  }
}
