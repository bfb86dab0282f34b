import type { JSX } from 'preact';
import { Icon, IconButton } from '../shell/button.tsx';
import { sessions } from './sessions.ts';
import { adapterOf } from './socket.ts';

/** Builds, tasks and adapters' long work. */
export function ProgressList(): JSX.Element {
  return (
    <>
      {sessions.value.flatMap(({ session }) =>
        session.progress.map(({ progressId, title, message, percentage, cancellable }) => (
          <span key={`${session.id} ${progressId}`} class="progress" role="status" aria-label={title}>
            <Icon name="loading" spin />
            <span class="label">
              {[title, message, percentage !== undefined && `${Math.round(percentage)}%`].filter(Boolean).join(' · ')}
            </span>
            {cancellable && session.capabilities.supportsCancelRequest && (
              <IconButton
                icon="close"
                title={`Cancel ${title}`}
                onClick={() => adapterOf(session.id)('cancel', { progressId })}
              />
            )}
          </span>
        )),
      )}
    </>
  );
}
