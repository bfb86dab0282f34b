import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { type Answers, lookUp } from '#shared/debug/snapshot.ts';
import { childrenOf, type Expansion, resultVariable, type ValueNode, valueRows } from '#shared/debug/value-tree.ts';
import { ROW_HEIGHT } from '../../shell/tree.tsx';
import { type ShownStop, shownStop } from '../stop.ts';
import { variableValues } from './store.ts';
import { ValueTree } from './value-tree.tsx';

export interface Hovered {
  expression: string;
  /** The word's box on the page. */
  left: number;
  top: number;
  bottom: number;
}

const MOST_ROWS = 14;
/** Long enough to pass over a word, or to cross from the word into its popover. */
const HOVER_MS = 250;

export const hovered = signal<Hovered | undefined>(undefined);

/** Shows the hover for a word once the pointer has rested on it, and hides it once the pointer has left both. */
export function hoverAim(): { aimAt(next: Hovered | undefined): void; hide(): void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let aim: Hovered | undefined;
  const hide = (): void => {
    clearTimeout(timer);
    aim = undefined;
    hovered.value = undefined;
  };
  const aimAt = (next: Hovered | undefined): void => {
    if (next && next.left === aim?.left && next.top === aim.top) return;
    aim = next;
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (!document.querySelector('.value-hover:is(:hover, :has(input)), .menu')) hovered.value = next;
    }, HOVER_MS);
  };
  return { aimAt, hide };
}

/** Finds `a.b.c` among the values that are known, for when it can't be evaluated. */
function memberNode(answers: Answers, expression: string): ValueNode | undefined {
  const scopes = variableValues.value.rows.filter(({ kind }) => kind === 'scope');
  let found: ValueNode | undefined;
  let among = scopes.flatMap((scope) => childrenOf(answers, scope));
  for (const name of expression.split(/\??\.|->/)) {
    found = among.find(({ variable }) => variable.name === name);
    among = found?.variable.variablesReference ? childrenOf(answers, found) : [];
  }
  return found && { ...found, path: 'hover', openAtFirst: true };
}

/** A local is in the snapshot already; anything else is asked for. */
function nodeFor(expression: string, { snapshot, frame, session }: ShownStop): ValueNode | undefined {
  const node = { kind: 'expression', path: 'hover', openAtFirst: true } as const;
  const local = variableValues.value.rows.find(({ depth, variable }) => depth === 1 && variable.name === expression);
  if (local) return { ...local, ...node, kind: 'variable' };
  if (!frame) return undefined;
  const query = { command: 'evaluate', arguments: { expression, frameId: frame.id, context: 'hover' } } as const;
  const answer = lookUp(snapshot.answers, query);
  if (!answer && !session.capabilities.supportsEvaluateForHovers) return memberNode(snapshot.answers, expression);
  if (!answer) return { ...node, variable: { name: expression, value: '', variablesReference: 0 }, awaits: query };
  return answer.body && { ...node, variable: resultVariable(expression, answer.body) };
}

function Popover({ at, stop }: { at: Hovered; stop: ShownStop }): JSX.Element | null {
  const [expansion, setExpansion] = useState<Expansion>({});
  const node = nodeFor(at.expression, stop);
  useLayoutEffect(() => stop.load(node?.awaits ? [node.awaits] : []));
  // Most words that can't be evaluated aren't expressions at all, so an error shows nothing.
  if (!node || node.awaits) return null;
  const rows = valueRows(stop.snapshot.answers, [node], expansion);
  const longest = Math.max(
    ...rows.slice(0, 100).map(({ depth, variable }) => 2 * depth + variable.name.length + variable.value.length),
  );
  const width = Math.min(520, innerWidth - 12, 64 + 7.5 * longest);
  const below = at.bottom + MOST_ROWS * ROW_HEIGHT + 16 < innerHeight || at.top < innerHeight / 2;
  const room = (below ? innerHeight - at.bottom : at.top) - 16;
  const height = Math.min(room, Math.min(rows.length, MOST_ROWS) * ROW_HEIGHT);
  const style = {
    width: `${width}px`,
    height: `${height}px`,
    left: `${Math.max(4, Math.min(at.left - 8, innerWidth - width - 8))}px`,
    ...(below ? { top: `${at.bottom}px` } : { bottom: `${innerHeight - at.top}px` }),
  };
  const setOpen = (path: string, open: boolean): void => setExpansion({ ...expansion, [path]: open });
  return (
    <div class="popover value-hover" role="tooltip" style={style}>
      <ValueTree label={`Value of ${at.expression}`} rows={rows} stop={stop} load={stop.load} setOpen={setOpen} />
    </div>
  );
}

/** The value of the expression under the pointer. */
export function ValueHover(): JSX.Element | null {
  const at = hovered.value;
  const stop = at && shownStop.value;
  return at && stop && (stop.current || stop.recorded) ? <Popover key={at.expression} at={at} stop={stop} /> : null;
}
