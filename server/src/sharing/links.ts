import { randomBytes } from 'node:crypto';
import { Failure } from '#shared/errors.ts';
import { limits } from '#shared/limits.ts';
import type { LinkRequest } from '#shared/sharing.ts';
import { asKey } from '../gateway/keys.ts';
import { digestOf, newSecret } from '../gateway/secrets.ts';
import { Pass } from './pass.ts';

const endings = {
  revoked: 'The owner has revoked this link.',
  expired: 'This link has expired.',
  superseded: 'The session that this link showed is over, and another has begun.',
};

/** Ended links are remembered only to tell their guests why. */
const MOST_ENDED = 1000;

/** What one link allows, and until when. */
export class Grant extends Pass {
  readonly id = randomBytes(6).toString('hex');
  readonly expires: number;
  used = false;
  /** It was made while nothing ran, so the next run is the one that it is for. */
  awaitsRun: boolean;
  readonly #timer: NodeJS.Timeout;
  #ending: keyof typeof endings | undefined;

  constructor({ role, seconds }: LinkRequest, awaitsRun: boolean) {
    super(role);
    this.awaitsRun = awaitsRun;
    this.expires = Date.now() + seconds * 1000;
    this.#timer = setTimeout(() => this.end('expired'), seconds * 1000).unref();
  }

  /** Why it no longer works, if it doesn't. */
  get ended(): string | undefined {
    // Timers stand still while the machine sleeps.
    if (Date.now() >= this.expires) this.end('expired');
    return this.#ending && endings[this.#ending];
  }

  /** Cuts at once if the link has ended. */
  override hold(cut: () => void): () => void {
    if (!this.ended) return super.hold(cut);
    cut();
    return () => {};
  }

  end(why: keyof typeof endings): void {
    if (this.#ending) return;
    this.#ending = why;
    clearTimeout(this.#timer);
    this.cutAll();
  }
}

/** The links that this gateway has made, by the digests of their secrets. They are never written anywhere. */
export class Links {
  readonly #grants = new Map<string, Grant>();

  get live(): Grant[] {
    return [...this.#grants.values()].filter(({ ended }) => !ended);
  }

  create(request: LinkRequest, awaitsRun: boolean): { grant: Grant; secret: string } {
    if (this.live.length >= limits.shareLinks)
      throw new Failure('too-many', `There are ${limits.shareLinks} links already. Revoke one first.`);
    for (const [digest] of [...this.#grants].filter(([, { ended }]) => ended).slice(0, -MOST_ENDED))
      this.#grants.delete(digest);
    const secret = asKey(newSecret());
    const grant = new Grant(request, awaitsRun);
    this.#grants.set(digestOf(secret), grant);
    return { grant, secret };
  }

  /** It may have ended. */
  find(secret: unknown): Grant | undefined {
    return typeof secret === 'string' ? this.#grants.get(digestOf(secret)) : undefined;
  }

  revoke(id: string): void {
    const grant = this.live.find((one) => one.id === id);
    if (!grant) throw new Failure('not-found', 'That link has ended already.');
    grant.end('revoked');
  }

  /** A link to view is for one run. Call this before anything of another is sent. */
  runBegins(): void {
    for (const grant of this.live) {
      if (grant.role === 'view' && !grant.awaitsRun) grant.end('superseded');
      grant.awaitsRun = false;
    }
  }
}
