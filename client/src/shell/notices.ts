import { signal } from '@preact/signals';
import { type Problem, problemOf } from '#shared/errors.ts';

export interface Notice extends Pick<Problem, 'message' | 'detail' | 'remedy' | 'tool'> {
  /** A notice replaces an earlier one on the same topic. */
  topic: string;
  /** It tells of something, not of a failure. */
  informs?: boolean;
  /** It tells of work that is going on. */
  busy?: boolean;
  actions?: { title: string; run(): unknown }[];
}

/** More would cover the page. */
const MOST = 4;

export const notices = signal<Notice[]>([]);

export function dismiss(topic: string): void {
  notices.value = notices.peek().filter((notice) => notice.topic !== topic);
}

export function notify(notice: Notice): void {
  notices.value = [...notices.peek().filter(({ topic }) => topic !== notice.topic), notice].slice(-MOST);
}

export function reportError(error: unknown): void {
  const problem = problemOf(error);
  notify({ ...problem, topic: problem.code === 'disconnected' ? 'connection' : problem.message });
}
