import type { JSX } from 'preact';
import { IconButton } from '../shell/button.tsx';
import { lazy } from '../shell/lazy.tsx';
import type { Panel } from '../shell/panel-tabs.tsx';
import { stopTracing, TITLE, traced } from './tracing.ts';

function Actions(): JSX.Element {
  return (
    <>
      <code class="over-time-name">{traced.value?.name}</code>
      <IconButton icon="close" title={`Close ${TITLE}`} onClick={stopTracing} />
    </>
  );
}

export const overTimePanel: Panel = {
  title: TITLE,
  Body: lazy(async () => (await import('./over-time.tsx')).Body),
  Actions,
  offered: () => traced.value !== undefined,
};
