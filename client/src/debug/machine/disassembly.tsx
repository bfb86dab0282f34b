import './machine.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Dap } from '#shared/debug/dap.ts';
import { CommandButton, Icon, IconButton } from '../../shell/button.tsx';
import { type Panel, showPanel } from '../../shell/panel-tabs.tsx';
import { Hint } from '../../shell/sections.tsx';
import { Tree, type TreeRow } from '../../shell/tree.tsx';
import { lookOf } from '../breakpoints/look.ts';
import { breakpoints, editBreakpoints, fresh } from '../breakpoints/store.ts';
import { debugCommands } from '../commands.ts';
import { useFetched } from '../fetched.ts';
import { offers } from '../sessions.ts';
import { adapterOf } from '../socket.ts';
import { sourceName } from '../source-name.ts';
import { openSource } from '../sources.ts';
import { type ShownStop, shownStop } from '../stop.ts';
import { sameAddress } from './address.ts';

/** Instructions fetched before and after the address in view. */
const BEFORE = 24;
const AFTER = 72;

/** An address that the user went to. It holds until the frame changes. */
const visited = signal<{ reference: string; from: Dap.StackFrame | undefined } | undefined>(undefined);

/** Shows the code at an address, or at the chosen frame. */
export function showDisassembly(reference?: string): void {
  visited.value = reference ? { reference, from: shownStop.peek()?.machineFrame } : undefined;
  showPanel('Disassembly');
}

/** Fills in what the protocol lets an adapter leave out when it repeats, and drops the padding around readable code. */
function readable(instructions: Dap.DisassembledInstruction[]): Dap.DisassembledInstruction[] {
  let location: Dap.Source | undefined;
  return instructions
    .filter(
      ({ presentationHint, address, instruction }) =>
        presentationHint !== 'invalid' &&
        !/^(-1|0x0+|0xf+)$/i.test(address) &&
        !/^invalid instruction/.test(instruction),
    )
    .map((one) => {
      location = one.location ?? location;
      return { ...one, location: one.line ? location : undefined };
    });
}

function instructionRow(
  { session, machineFrame }: ShownStop,
  one: Dap.DisassembledInstruction,
  before: Dap.DisassembledInstruction | undefined,
): TreeRow {
  const { address, instruction, instructionBytes, location, line, symbol } = one;
  const there = breakpoints.value.find(
    (other) =>
      other.kind === 'instruction' &&
      other.sessionId === session.id &&
      sameAddress(other.instructionReference, address),
  );
  const added = { ...fresh(), kind: 'instruction', instructionReference: address, sessionId: session.id } as const;
  const toggle = offers('supportsInstructionBreakpoints')
    ? () => (there ? editBreakpoints([], [there]) : editBreakpoints([added]))
    : undefined;
  const reveal = location && (() => openSource(session.id, location, { line }));
  const place = location && line !== before?.line ? `${sourceName(location)}:${line}` : '';
  return {
    key: address,
    depth: 0,
    class: sameAddress(address, machineFrame?.instructionPointerReference) ? 'instruction current' : 'instruction',
    activate: reveal,
    keys: { ' ': toggle },
    menu: () => [
      toggle && { title: there ? 'Remove Breakpoint' : 'Add Breakpoint', run: toggle },
      reveal && { title: 'Go to Source', run: reveal },
    ],
    content: () => (
      <>
        <span class={`slot ${there ? `breakpoint breakpoint-${lookOf(there).state}` : ''}`}>
          {toggle ? (
            <IconButton
              inRow={!there}
              icon={there ? lookOf(there).icon : 'debug-hint'}
              title={`Toggle Breakpoint at ${address}`}
              onClick={toggle}
            />
          ) : (
            <Icon name="blank" />
          )}
        </span>
        <span class="address">{address}</span>
        <span class="bytes">{instructionBytes}</span>
        <span class="label">{instruction.trim().replace(/\s+/g, ' ')}</span>
        <span class="detail place">{[symbol !== before?.symbol && symbol, place].filter(Boolean).join('  ')}</span>
      </>
    ),
  };
}

function Disassembly(): JSX.Element {
  const stop = shownStop.value;
  const gone = visited.value;
  const target =
    gone && gone.from?.id === stop?.machineFrame?.id ? gone.reference : stop?.machineFrame?.instructionPointerReference;
  const listing = useRef<{ sessionId?: number; around?: string; instructions: Dap.DisassembledInstruction[] }>({
    instructions: [],
  });
  // Stepping within what has been fetched asks for nothing.
  const index = listing.current.instructions.findIndex(({ address }) => sameAddress(address, target));
  const inView =
    listing.current.sessionId === stop?.session.id && index > 2 && index < listing.current.instructions.length - 8;
  if (!inView) listing.current = { ...listing.current, sessionId: stop?.session.id, around: target };
  const { sessionId, around } = listing.current;
  const args = { instructionOffset: -BEFORE, instructionCount: BEFORE + AFTER, offset: 0, resolveSymbols: true };
  const ask =
    stop?.current && around
      ? () => adapterOf(stop.session.id)('disassemble', { ...args, memoryReference: around })
      : undefined;
  const answer = useFetched(`${sessionId} ${around}`, ask);
  const instructions = readable(answer?.body?.instructions ?? []);
  listing.current.instructions = instructions;

  if (stop?.recorded) return <Hint>Instructions are not recorded. Return to the present to see them.</Hint>;
  if (!stop) return <Hint>Instructions show when the program pauses.</Hint>;
  if (!target) return <Hint>This frame has no machine code.</Hint>;
  if (instructions.length === 0)
    return <Hint>{answer ? (answer.error ?? 'There are no instructions at this address.') : 'Loading…'}</Hint>;
  const rows = instructions.map((one, at) => instructionRow(stop, one, instructions[at - 1]));
  const visit = (at: number, title: string): TreeRow => ({
    key: title,
    depth: 0,
    class: 'aside',
    activate: () => showDisassembly(instructions.at(at)?.address),
    content: () => <span class="label">{title}</span>,
  });
  const reveal = instructions.find(({ address }) => sameAddress(address, target))?.address;
  return (
    <Tree
      flat
      label="Instructions"
      rows={[visit(0, 'Earlier instructions'), ...rows, visit(-1, 'Later instructions')]}
      reveal={reveal}
    />
  );
}

function Actions(): JSX.Element | null {
  if (!offers('supportsSteppingGranularity')) return null;
  return (
    <>
      <CommandButton command={debugCommands.nextInstruction} />
      <CommandButton command={debugCommands.intoInstruction} />
    </>
  );
}

export const disassemblyPanel: Panel = {
  title: 'Disassembly',
  Body: Disassembly,
  Actions,
  offered: () => offers('supportsDisassembleRequest'),
};
