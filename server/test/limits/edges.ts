// Three ways to test a limit from both sides. `listed.test.ts` asks for one of them for each limit.
import { expect, onTestFinished, test, vi } from 'vitest';
import { limits } from '#shared/limits.ts';

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Gives limits other values until the test ends. */
export function shorten(changes) {
  const before = { ...limits };
  Object.assign(limits, changes);
  onTestFinished(() => void Object.assign(limits, before));
}

/** Whether `work` succeeds. If it fails, that must be with these words. */
export async function accepts(words, work) {
  try {
    await work();
    return true;
  } catch (error) {
    expect(error.message).toContain(words);
    return false;
  }
}

/** `fits(n)` tells whether an amount is taken whole. `lowered` stands in for a value that takes long to reach. */
export function amount(name, fits, { lowered = undefined, least = false } = {}) {
  test(`${name}: the limit fits, and one past it does not`, async () => {
    if (lowered) shorten({ [name]: lowered });
    expect(await fits(limits[name]), 'at the limit').toBe(true);
    expect(await fits(limits[name] + (least ? -1 : 1)), 'past the limit').toBe(false);
  });
}

/** For what ends by the calendar. `make` makes it, and gives a function that tells whether it still holds. */
export function age(name, unitMs, make) {
  test(`${name}: it holds a millisecond before, and not a millisecond after`, async () => {
    const now = Date.now();
    onTestFinished(() => void vi.useRealTimers());
    vi.setSystemTime(now);
    const holds = await make();
    vi.setSystemTime(now + limits[name] * unitMs - 1);
    expect(await holds(), 'before').toBe(true);
    vi.setSystemTime(now + limits[name] * unitMs + 1);
    expect(await holds(), 'after').toBe(false);
  });
}

/**
 * For what ends by a timer. Only timers of just that length are faked, so real sockets and processes work on.
 * `begin` starts the wait, and gives a function that tells whether it is over.
 */
export function wait(name, unitMs, begin) {
  test(`${name}: it waits for just that long, and then gives up`, async () => {
    // No other timer has this length.
    shorten({ [name]: limits[name] + 1 });
    const held = [];
    const hold = (owner, method, fake) => {
      const real = owner[method].bind(owner);
      const spy = vi.spyOn(owner, method).mockImplementation((...args) => fake(real, ...args));
      onTestFinished(() => spy.mockRestore());
    };
    const isIt = (ms) => ms === limits[name] * unitMs;
    for (const method of ['setTimeout', 'setInterval'])
      hold(globalThis, method, (real, ring, ms, ...more) => {
        if (!isIt(ms)) return real(ring, ms, ...more);
        const timer = real(ring, DAY);
        held.push(() => timer._destroyed || ring());
        return timer;
      });
    hold(AbortSignal, 'timeout', (real, ms) => {
      if (!isIt(ms)) return real(ms);
      const control = new AbortController();
      held.push(() => control.abort());
      return control.signal;
    });
    const isOver = await begin();
    await expect.poll(() => held.length, { message: 'a timer of that length' }).toBeGreaterThan(0);
    expect(await isOver(), 'before').toBe(false);
    const ringAll = () => {
      for (const ring of [...held]) ring();
      return isOver();
    };
    await expect.poll(ringAll).toBe(true);
  });
}

/** For `wait`: tells whether `work` has failed with these words. */
export function failing(words, work) {
  let said = '';
  work.catch(({ message }) => {
    said = message;
  });
  return () => said.includes(words);
}
