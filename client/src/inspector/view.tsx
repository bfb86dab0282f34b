import './inspector.css';
import type { JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Passage } from '#shared/inspector.ts';
import { grouped } from '#shared/text/counts.ts';
import { CommandButton, Icon, IconButton } from '../shell/button.tsx';
import { copyText } from '../shell/clipboard.ts';
import { FilterField } from '../shell/filter-field.tsx';
import { Hint } from '../shell/sections.tsx';
import { LongTree, type TreeRow } from '../shell/tree.tsx';
import { contentOf, type Exchange } from './exchanges.ts';
import { JsonTree } from './json-tree.tsx';
import { protocolCommands } from './panel.ts';
import { RequestForm } from './request-form.tsx';
import {
  channels,
  composing,
  cursor,
  draft,
  dropped,
  exchanges,
  exportShown,
  filter,
  listen,
  onlyChannel,
  shown,
} from './store.ts';

const clock = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});
const directions = {
  to: { icon: 'arrow-right', words: 'Sent to' },
  from: { icon: 'arrow-left', words: 'Received from' },
  stderr: { icon: 'output', words: 'Printed by' },
};

function timeTaken({ first, response, kind }: Exchange, ended: boolean | undefined): string {
  if (!response) return kind !== 'request' ? '' : ended ? 'no answer' : 'waiting';
  const ms = response.time - first.time;
  return ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
}

function editAndSend({ first, name, kind }: Exchange): void {
  const message: { params?: unknown; arguments?: unknown } = Object(contentOf(first));
  const params = JSON.stringify(message.params ?? message.arguments, null, 2) ?? '';
  draft.value = { channel: first.channel, method: name, params, notification: kind === 'notification' };
  composing.value = true;
}

function rowOf(exchange: Exchange): TreeRow {
  const { key, kind, name, first, response, failed } = exchange;
  const channel = channels.value.find(({ id }) => id === first.channel);
  const { icon, words } = directions[first.direction];
  const about = `${words} ${channel?.name} (${channel?.detail})`;
  return {
    key,
    depth: 0,
    selected: key === cursor.key.value,
    class: `exchange exchange-${kind}${failed ? ' exchange-failed' : ''}`,
    attributes: { title: about, 'aria-description': failed ? `Failed. ${about}` : about },
    content: () => (
      <>
        <time>{clock.format(first.time)}</time>
        <Icon name={failed ? 'error' : icon} />
        <span class="exchange-name">
          {kind === 'stderr' ? first.text.slice(0, 300).trim().replace(/\s+/g, ' ') : name}
        </span>
        {!onlyChannel.value && <span class="exchange-channel">{channel?.name}</span>}
        <span class="exchange-time">{timeTaken(exchange, channel?.ended)}</span>
      </>
    ),
    activate: () => {
      composing.value = false;
    },
    menu: () => [
      { title: 'Copy Message', run: () => copyText(first.text) },
      response && { title: 'Copy Response', run: () => copyText(response.text) },
      first.direction === 'to' &&
        first.length === undefined &&
        kind !== 'response' && { title: 'Edit and Send Again…', run: () => editAndSend(exchange) },
    ],
  };
}

function Details({ exchange }: { exchange: Exchange }): JSX.Element {
  const { kind, first, response } = exchange;
  const roots = useMemo(() => {
    const root = (name: string, passage: Passage): [string, unknown] => [
      passage.length ? `${name} (cut; it had ${grouped(passage.length)} characters)` : name,
      contentOf(passage),
    ];
    return [root(kind === 'request' ? 'Request' : 'Message', first), ...(response ? [root('Response', response)] : [])];
  }, [kind, first, response]);
  if (kind !== 'stderr') return <JsonTree label="Message" roots={roots} />;
  // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
  return <pre tabIndex={0}>{first.text}</pre>;
}

export function Body(): JSX.Element {
  useEffect(listen, []);
  const rows = shown.value;
  const chosen = rows.find(({ key }) => key === cursor.key.value);
  const empty =
    exchanges.value.length > 0
      ? 'No message passes the filter.'
      : 'Messages to and from language servers and debug adapters show here.';
  return (
    <div class="inspector">
      <div class="inspector-list">
        {dropped.value && <Hint>Earlier messages are no longer kept.</Hint>}
        {rows.length === 0 ? (
          <Hint>{empty}</Hint>
        ) : (
          <LongTree
            flat
            label="Messages"
            items={rows}
            rowOf={rowOf}
            cursor={cursor}
            reveal={chosen ? undefined : rows.at(-1)?.key}
          />
        )}
      </div>
      {(composing.value || chosen) && (
        <div class="inspector-details">
          {composing.value ? <RequestForm /> : chosen && <Details key={chosen.key} exchange={chosen} />}
          {!composing.value && (
            <IconButton
              icon="close"
              title="Close and Follow New Messages"
              onClick={() => {
                cursor.key.value = undefined;
              }}
            />
          )}
        </div>
      )}
    </div>
  );
}

export function Actions(): JSX.Element {
  return (
    <>
      <select
        class="field inspector-channel"
        aria-label="Server or Adapter"
        value={onlyChannel.value}
        onChange={(event) => {
          onlyChannel.value = Number(event.currentTarget.value);
        }}
      >
        <option value={0}>Everything</option>
        {channels.value.map(({ id, name, detail, ended }) => (
          <option key={id} value={id}>{`${name} (${detail})${ended ? ', ended' : ''}`}</option>
        ))}
      </select>
      <FilterField of="Messages" example="word !method" text={filter} />
      <IconButton
        icon="send"
        title="Send a Request…"
        pressed={composing.value}
        onClick={() => {
          composing.value = !composing.peek();
        }}
      />
      <IconButton
        icon="desktop-download"
        title="Export as JSON Lines"
        disabled={shown.value.length === 0}
        onClick={exportShown}
      />
      <CommandButton command={protocolCommands.clear} />
    </>
  );
}
