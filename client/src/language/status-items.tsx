import type { JSX } from 'preact';
import { Icon } from '../shell/button.tsx';
import { workspace } from '../shell/workspace.ts';
import { serverStates } from './status.ts';

export function ServerStatus(): JSX.Element {
  return (
    <>
      {Object.entries(serverStates.value).map(([id, state]) => (
        <span key={id} data-server={id} data-state={state} title={`Language server: ${state}`}>
          <Icon name={{ starting: 'loading', ready: 'check', failed: 'error' }[state]} spin={state === 'starting'} />
          {workspace().servers[id]}
        </span>
      ))}
    </>
  );
}
