import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lacking } from '../support/toolchains.ts';
import { ALL_FAULTS, expectAftermath } from './aftermath.ts';
import { DEBUGGERS, openDebugger } from './debuggers.ts';

/** A button, and how many of the session's messages are let pass before the next. */
const press = fc.tuple(fc.constantFrom('start', 'stop', 'restart', 'restart'), fc.nat(6));

for (const [index, [name, { file, tools = [] }]] of Object.entries(DEBUGGERS).entries()) {
  // Node is restarted by a new session, and Delve by itself.
  describe
    .skipIf(!(ALL_FAULTS || ['node', 'Delve'].includes(name)) || lacking(...tools))
    .concurrent(name, { timeout: 600_000 }, () => {
      test('Start, Stop and Restart in quick succession leave nothing behind, and the next run works', async ({
        onTestFinished,
      }) => {
        const { driver, start, breakAt, gateway, mark } = await openDebugger(onTestFinished, name);
        await breakAt(file, 'BREAK');
        let heard = 0;
        driver.socket.prependListener('message', () => heard++);
        const live = () => [...driver.sessions.values()].filter(({ phase }) => !['stopping', 'ended'].includes(phase));
        const settled = () => [...driver.sessions.values()].every(({ phase }) => ['paused', 'ended'].includes(phase));
        const responses = [];
        for (const [button, gap] of fc.sample(press, { seed: index, numRuns: ALL_FAULTS ? 40 : 12 })) {
          const until = heard + gap * gap;
          if (live().length === 0 || (button === 'start' && live().length < 2)) await start(name);
          else
            responses.push(driver.request(`stillpoint/${button === 'start' ? 'stop' : button}`, {}, live().at(-1).id));
          await driver.until(() => heard >= until || settled());
        }
        // A press may come too late for its session.
        for (const { success, message } of await Promise.all(responses))
          if (!success) expect(message).toMatch(/^That session (has ended|is already ending)\.$/);
        await driver.until(settled);
        await Promise.all(live().map(({ id }) => driver.request('stillpoint/stop', {}, id)));
        await driver.allEnded();
        expect([...driver.sessions.values()].flatMap(({ problem }) => problem ?? [])).toEqual([]);
        await expectAftermath(gateway, { mark });
        await start(name);
        await driver.reach('paused');
      });
    });
}
