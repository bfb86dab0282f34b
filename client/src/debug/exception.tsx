import type { JSX } from 'preact';
import type { Snapshot } from '#shared/debug/snapshot.ts';

export function ExceptionCard({ snapshot: { exception, text, description } }: { snapshot: Snapshot }): JSX.Element {
  const name = exception?.exceptionId;
  const message = exception?.description ?? text ?? description ?? '';
  return (
    <div class="exception" role="alert" aria-label="Exception">
      <p>
        <strong>{name ?? 'Exception'}</strong>{' '}
        {name && message.startsWith(`${name}:`) ? message.slice(name.length + 1).trim() : message}
      </p>
    </div>
  );
}
