import { z } from 'zod';
import { Failure } from '#shared/errors.ts';
import { validate } from '#shared/validate.ts';
import type { Tap, Traffic } from '../inspector/traffic.ts';
import type { Session } from './session.ts';

const argumentsSchema = z.record(z.string(), z.unknown()).optional();

/** Shows a session's adapter in the inspector. The user's own requests go as a page's do, so the session keeps up. */
export function tapAdapter(traffic: Traffic, session: Session, name: string): Tap {
  return traffic.tap({
    protocol: 'dap',
    name,
    detail: `${session.job.name}, session ${session.id}`,
    send: ({ method, params, notification }) => {
      if (notification) throw new Failure('bad-request', 'DAP has no notifications from a client.');
      const args = validate(argumentsSchema, params, 'The arguments');
      return new Promise((resolve, reject) => session.debuggee.request(method, args, resolve).then(resolve, reject));
    },
  });
}
