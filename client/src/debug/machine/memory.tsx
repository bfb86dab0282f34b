import './machine.css';
import { signal } from '@preact/signals';
import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Failure } from '#shared/errors.ts';
import { IconButton } from '../../shell/button.tsx';
import { attempt } from '../../shell/commands.ts';
import { type Panel, showPanel } from '../../shell/panel-tabs.tsx';
import { Hint } from '../../shell/sections.tsx';
import { changes } from '../changes.ts';
import { useFetched } from '../fetched.ts';
import { offers } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { type ShownStop, shownStop } from '../stop.ts';
import { addressOf, offsetRead, placeAt } from './address.ts';

const ROW_BYTES = 16;
const PAGE_BYTES = 16 * ROW_BYTES;
const moves: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -ROW_BYTES, ArrowDown: ROW_BYTES };

const viewed = signal<{ sessionId: number | undefined; memoryReference: string; offset: number } | undefined>(
  undefined,
);

export function showMemory(memoryReference: string): void {
  viewed.value = { sessionId: shownStop.peek()?.session.id, memoryReference, offset: 0 };
  showPanel('Memory');
}

/** Goes to an address, or to where an expression is or points. */
async function goTo(text: string): Promise<void> {
  const stop = shownStop.peek();
  const address = addressOf(text);
  if (address !== undefined) return showMemory(`0x${address.toString(16)}`);
  if (!stop?.current) return;
  const { memoryReference, result } = await adapterOf(stop.session.id)('evaluate', {
    expression: text,
    frameId: stop.frame?.id,
    context: 'watch',
  });
  const reference = memoryReference ?? /\b0x[\da-f]+\b/i.exec(result)?.[0];
  if (!reference) throw new Failure('unsupported', `${text} is ${result}, which has no address.`);
  showMemory(reference);
}

const hex = (value: number | bigint, digits: number): string => value.toString(16).padStart(digits, '0');

interface Page {
  start: bigint;
  /** Of the first byte, from the reference in view. */
  offset: number;
  bytes: number[];
  /** Where the bytes differ from those last read at the same address. */
  changed: boolean[];
}

function Grid({
  page: { start, bytes, changed },
  write,
}: {
  page: Page;
  write: ((index: number, byte: number) => Promise<unknown>) | undefined;
}): JSX.Element {
  /** `digit` is the first half of a byte being typed. */
  const [{ at, digit }, setCursor] = useState<{ at: number; digit?: string }>({ at: 0 });
  const moveTo = (index: number): void => setCursor({ at: Math.max(0, Math.min(bytes.length - 1, index)) });
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key in moves || key === 'Escape') {
      moveTo(at + (moves[key] ?? 0));
    } else if (!write || !/^[\da-f]$/i.test(key)) {
      return;
    } else if (digit === undefined) {
      setCursor({ at, digit: key });
    } else {
      void attempt(() => write(at, Number.parseInt(digit + key, 16)));
      moveTo(at + 1);
    }
    event.preventDefault();
  };
  const rows = Array.from({ length: Math.ceil(bytes.length / ROW_BYTES) }, (_, row) => row * ROW_BYTES);
  return (
    <div class="memory">
      <table
        // biome-ignore lint/a11y/noNoninteractiveElementToInteractiveRole: ARIA's grid pattern is built on a table
        role="grid"
        aria-label="Bytes"
        aria-readonly={!write}
        aria-activedescendant={`byte-${at}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <tbody>
          {rows.map((first) => {
            const row = bytes.slice(first, first + ROW_BYTES);
            return (
              <tr key={first}>
                <th scope="row">0x{hex(start + BigInt(first), 8)}</th>
                {row.map((byte, column) => {
                  const index = first + column;
                  const classes = ['byte', index === at && 'cursor', changed[index] && 'changed', byte === 0 && 'zero']
                    .filter(Boolean)
                    .join(' ');
                  return (
                    <td key={index} id={`byte-${index}`} class={classes} onPointerDown={() => moveTo(index)}>
                      {index === at && digit ? `${digit}_` : hex(byte, 2)}
                    </td>
                  );
                })}
                <td class="characters">
                  {row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·')).join('')}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {write && <Hint>Choose a byte and type two hexadecimal digits to change it.</Hint>}
    </div>
  );
}

function Bytes({
  stop,
  memoryReference,
  offset,
}: {
  stop: ShownStop;
  memoryReference: string;
  offset: number;
}): JSX.Element {
  const send = adapterOf(stop.session.id);
  const last = useRef<Page | undefined>(undefined);
  const read = async (): Promise<Page> => {
    const { address, data = '' } =
      (await send('readMemory', { ...placeAt(memoryReference, offset), count: PAGE_BYTES })) ?? {};
    const start = addressOf(address) ?? BigInt(offset);
    const bytes = [...atob(data)].map((character) => character.charCodeAt(0));
    const before = last.current?.start === start ? last.current.bytes : bytes;
    const changed = bytes.map((byte, index) => byte !== before[index]);
    last.current = { start, offset: offsetRead(memoryReference, offset, address), bytes, changed };
    return last.current;
  };
  const answer = useFetched(
    `${stop.snapshot.id} ${memoryReference} ${offset} ${changes.memory.value}`,
    stop.current ? read : undefined,
  );
  if (!answer?.body?.bytes.length)
    return <Hint>{answer ? (answer.error ?? 'The memory at this address cannot be read.') : 'Loading…'}</Hint>;
  const first = answer.body.offset;
  const write = (index: number, byte: number): Promise<unknown> =>
    send('writeMemory', { ...placeAt(memoryReference, first + index), data: btoa(String.fromCharCode(byte)) });
  return <Grid page={answer.body} write={stop.current && offers('supportsWriteMemoryRequest') ? write : undefined} />;
}

function Memory(): JSX.Element {
  const stop = shownStop.value;
  const place = viewed.value;
  if (stop?.recorded) return <Hint>Memory is not recorded. Return to the present to see it.</Hint>;
  if (!stop) return <Hint>Memory shows when the program pauses.</Hint>;
  if (place?.sessionId !== stop.session.id)
    return <Hint>Type an address or an expression above, or choose View Memory on a variable.</Hint>;
  return <Bytes stop={stop} {...place} />;
}

function Actions(): JSX.Element {
  const place = viewed.value;
  const turn = (pages: number): void => {
    viewed.value = place && { ...place, offset: place.offset + pages * PAGE_BYTES };
  };
  const onKeyDown = ({ key, currentTarget: { value } }: TargetedKeyboardEvent<HTMLInputElement>): void => {
    if (key === 'Enter' && value.trim()) void attempt(() => goTo(value.trim()));
  };
  return (
    <>
      <input
        class="field"
        aria-label="Address or expression"
        placeholder="Address or expression"
        spellcheck={false}
        onKeyDown={onKeyDown}
      />
      <IconButton icon="arrow-up" title="Lower Addresses" disabled={!place} onClick={() => turn(-1)} />
      <IconButton icon="arrow-down" title="Higher Addresses" disabled={!place} onClick={() => turn(1)} />
    </>
  );
}

export const memoryPanel: Panel = {
  title: 'Memory',
  Body: Memory,
  Actions,
  offered: () => offers('supportsReadMemoryRequest'),
};
