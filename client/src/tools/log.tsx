import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '#shared/errors.ts';
import type { InstallInfo } from '#shared/tools.ts';
import { api } from '../shell/api.ts';

const POLL_MS = 400;

/** An install's log, which follows its end unless the user has scrolled away. */
export function InstallLog({ install: { id, name, run, phase } }: { install: InstallInfo }): JSX.Element {
  const [text, setText] = useState('');
  const box = useRef<HTMLPreElement>(null);
  const follows = useRef(true);
  useEffect(() => {
    let timer: number | undefined;
    let shown = true;
    const read = async (): Promise<void> => {
      const log = await api<{ text: string }>('tools/log', { id }).catch((error) => ({ text: messageOf(error) }));
      if (!shown) return;
      setText(log.text);
      if (phase === 'running') timer = setTimeout(read, POLL_MS);
    };
    void read();
    return () => {
      shown = false;
      clearTimeout(timer);
    };
  }, [id, run, phase]);
  useEffect(() => void box.current?.scrollIntoView({ block: 'nearest' }), [phase]);
  useLayoutEffect(() => {
    if (follows.current) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [text]);
  return (
    <pre
      ref={box}
      class="tool-log"
      role="log"
      aria-live="off"
      aria-label={`Log of ${name}`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
      tabIndex={0}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        follows.current = scrollHeight - scrollTop - clientHeight < 8;
      }}
    >
      {text}
    </pre>
  );
}
