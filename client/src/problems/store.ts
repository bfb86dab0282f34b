// What is wrong in which file, from every source. It knows nothing of Monaco.
import { computed, signal } from '@preact/signals';
import type { Position } from '../editor/tabs.ts';

export const severities = ['error', 'warning', 'info'] as const;
export type Severity = (typeof severities)[number];

export interface Remark extends Position {
  path: string;
  message: string;
}

export interface Finding extends Remark {
  severity: Severity;
  /** Who says so, and under which rule, such as `ts(2322)`. */
  source: string;
  related: Remark[];
}

/** A server that reports on a whole project sends a message for each file, which make one update. */
const GATHER_MS = 40;

/** By path: the worst first, and equals in the order of the text. */
export const findings = signal<ReadonlyMap<string, Finding[]>>(new Map());

export const counts = computed(() => {
  const found = { error: 0, warning: 0, info: 0 };
  for (const list of findings.value.values()) for (const { severity } of list) found[severity]++;
  return found;
});

const reports = new Map<unknown, Map<string, Finding[]>>();
const changed = new Set<string>();

function publish(): void {
  const next = new Map(findings.peek());
  const rank = ({ severity }: Finding): number => severities.indexOf(severity);
  for (const path of changed) {
    const all = [...reports.values()].flatMap((byPath) => byPath.get(path) ?? []);
    // The servers of two roots may both report on a file that they share.
    const distinct = new Map(all.map((one) => [`${one.line} ${one.column} ${one.source} ${one.message}`, one]));
    const list = [...distinct.values()].sort((a, b) => rank(a) - rank(b) || a.line - b.line || a.column - b.column);
    if (list.length > 0) next.set(path, list);
    else next.delete(path);
  }
  changed.clear();
  findings.value = next;
}

/** Replaces what `owner` has said of a file. */
export function report(owner: unknown, path: string, list: Finding[]): void {
  const byPath = reports.get(owner) ?? new Map<string, Finding[]>();
  if (list.length === 0 && !byPath.has(path)) return;
  if (list.length > 0) byPath.set(path, list);
  else byPath.delete(path);
  if (byPath.size > 0) reports.set(owner, byPath);
  else reports.delete(owner);
  if (changed.size === 0) setTimeout(publish, GATHER_MS);
  changed.add(path);
}

export function withdraw(owner: unknown): void {
  for (const path of [...(reports.get(owner)?.keys() ?? [])]) report(owner, path, []);
}

export function hasErrors(path: string): boolean {
  return findings.value.get(path)?.[0]?.severity === 'error';
}
