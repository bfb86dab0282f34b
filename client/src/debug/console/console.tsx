import './console.css';
import type { ComponentType, JSX } from 'preact';
import { useCallback, useLayoutEffect, useRef } from 'preact/hooks';
import { limits } from '#shared/limits.ts';
import { grouped } from '#shared/text/counts.ts';
import { Hint } from '../../shell/sections.tsx';
import { useVirtual } from '../../shell/virtual.ts';
import { Line } from './line.tsx';
import { consoleLines, consoleVersion, shownLines } from './store.ts';

const LINE_HEIGHT = 19;
const GROUP_INDENT = 16;

function Output({ following }: { following: { current: boolean } }): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  const shown = shownLines.value;
  const { lines } = shown;
  const virtual = useVirtual({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => LINE_HEIGHT,
    getItemKey: useCallback((index: number) => lines[index]?.id ?? -1, [shown]),
  });
  const height = virtual.getTotalSize();
  useLayoutEffect(() => {
    if (following.current) scroller.current?.scrollTo({ top: height });
  }, [shown, height]);

  // Scrolling up stops following the output; coming back to the end resumes it.
  const onScroll = (): void => {
    const { scrollTop = 0, scrollHeight = 0, clientHeight = 0 } = scroller.current ?? {};
    if (scrollHeight - scrollTop - clientHeight < LINE_HEIGHT) following.current = true;
    else if (scrollTop < lastTop.current) following.current = false;
    lastTop.current = scrollTop;
  };

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <div ref={scroller} class="console-output" role="log" aria-label="Output" tabIndex={0} onScroll={onScroll}>
      {lines.length === 0 && (
        <Hint>{shown.count > 0 ? 'No line matches the filter.' : "The program's output shows here."}</Hint>
      )}
      <div style={{ height: `${height}px` }}>
        {virtual.getVirtualItems().map(({ index, key, start }) => {
          const line = lines[index];
          return (
            line && (
              <div
                key={key}
                ref={virtual.measureElement}
                class="console-line"
                data-index={index}
                data-category={line.category}
                style={{ top: `${start}px`, left: `${line.groups.length * GROUP_INDENT}px` }}
              >
                <Line line={line} />
              </div>
            )
          );
        })}
      </div>
    </div>
  );
}

function Dropped(): JSX.Element | null {
  if (consoleVersion.value === 0 || !consoleLines.dropped) return null;
  const kept = `${grouped(limits.consoleLines)} lines or ${limits.consoleCharacters / 2 ** 20} MiB`;
  return <p class="banner">Older output was dropped: the console keeps {kept}.</p>;
}

export type ConsolePrompt = ComponentType<{ onSubmit(): void }>;

export function DebugConsole({ Prompt }: { Prompt?: ConsolePrompt | undefined }): JSX.Element {
  const following = useRef(true);
  const follow = (): void => {
    following.current = true;
  };
  return (
    <>
      <Dropped />
      <Output following={following} />
      {Prompt && <Prompt onSubmit={follow} />}
    </>
  );
}
