import type { WorkspaceEvent, WorkspaceEvents } from '#shared/events.ts';
import type { Link } from './link.ts';

/** News of the workspace, for the gateway's own parts and for every page. */
export class Events {
  readonly #listeners: ((message: WorkspaceEvent) => void)[] = [];
  readonly #links = new Set<Link>();
  /** Warnings from while no page was open. */
  readonly #untold = new Set<string>();

  on<E extends keyof WorkspaceEvents>(event: E, listener: (body: WorkspaceEvents[E]) => void): void {
    this.#listeners.push((message) => message.event === event && listener(message.body as WorkspaceEvents[E]));
  }

  publish(message: WorkspaceEvent): void {
    for (const listener of this.#listeners) listener(message);
    const text = JSON.stringify(message);
    for (const link of this.#links) {
      // Nothing queues for a page that has fallen behind: it connects again, and reads everything anew.
      if (link.congested) link.close();
      else link.send(text);
    }
  }

  /** Tells the user of something that could not be kept, which the gateway's own output may never reach. */
  warn(message: string): void {
    if (this.#links.size === 0) this.#untold.add(message);
    else this.publish({ event: 'warning', body: { message } });
  }

  serve(link: Link): void {
    this.#links.add(link);
    link.onClose(() => this.#links.delete(link));
    for (const message of this.#untold) this.warn(message);
    this.#untold.clear();
  }
}
