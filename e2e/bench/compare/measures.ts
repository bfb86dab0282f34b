// What is done in a visit. Nothing here knows which product it drives.
import { setTimeout as sleep } from 'node:timers/promises';
import { FIRST_STOP, laterStops } from '../fixture.ts';
import { memoryOf } from './memory.ts';
import { EDIT_KEY, pressUntilStop } from './probe.ts';
import type { Visit } from './visit.ts';

export const DELAY_MS = 100;
const STEPS = 15;
/** One pass of the loop. These vary little, and take code-server a second each. */
const SLOW_STEPS = 5;
/** Lets what follows a stop finish, as it would between a person's key presses. */
const REST_MS = 250;
const SETTLE_MS = 2000;
const IDLE_MS = 4000;
const KEY_AGAIN_MS = 100;

export type Measure =
  | 'readable'
  | 'editable'
  | 'firstKey'
  | 'bytes'
  | 'squiggle'
  | 'idleMemory'
  | 'start'
  | 'pausedMemory'
  | 'step'
  | 'stepLine'
  | 'stepChanged'
  | 'slowStep'
  | 'roundTrip'
  | 'installed';

/** One product's figures, in milliseconds and bytes. */
export class Samples {
  readonly values = new Map<Measure, number[]>();
  /** The processes behind the latest reading of memory. */
  readonly processes = new Map<Measure, string>();

  add(measure: Measure, value: number): void {
    if (!(value > 0)) throw new Error(`The reading for ${measure} is ${value}.`);
    this.values.set(measure, [...(this.values.get(measure) ?? []), value]);
  }

  addMemory(measure: Measure, pid: number): void {
    const { bytes, shares } = memoryOf(pid);
    this.add(measure, bytes);
    this.processes.set(measure, shares);
  }
}

/** Types as soon as the editor has the focus, and again until a key takes. */
export async function typeAtOnce({ page, proxy }: Visit, samples: Samples): Promise<void> {
  const focused = await page.evaluate(() => window.probe.focused);
  const edited = page.evaluate(async () => [performance.timeOrigin, (await window.probe.edited).painted] as const);
  edited.catch(() => {});
  do await page.keyboard.press(EDIT_KEY);
  while (!(await Promise.race([edited, sleep(KEY_AGAIN_MS)])));
  const [origin, time] = await edited;
  samples.add('editable', time);
  samples.add('firstKey', time - focused);
  samples.add('bytes', proxy.bytesUntil(origin + time));
}

/** In a visit with no typing, since an edit puts off diagnostics. */
export async function watchLoad({ page }: Visit, samples: Samples): Promise<void> {
  samples.add('readable', (await page.evaluate(() => window.probe.readable)).painted);
  samples.add('squiggle', (await page.evaluate(() => window.probe.squiggle)).painted);
}

export async function debug({ driver, page, proxy, pid }: Visit, samples: Samples): Promise<void> {
  // The squiggle shows that the language server is running.
  await page.evaluate(() => window.probe.squiggle);
  await sleep(IDLE_MS);
  samples.addMemory('idleMemory', pid);

  await page.keyboard.press('F9');
  await page.waitForSelector(driver.signs.breakpoint);
  await driver.showLocals?.(page);
  samples.add('start', (await pressUntilStop(page, 'F5', FIRST_STOP, SETTLE_MS)).both);
  await sleep(SETTLE_MS);
  samples.addMemory('pausedMemory', pid);

  const stops = laterStops();
  // Each rest starts at a frame, so equal rests would put every key at the same point between two frames.
  const rest = (step: number): number => REST_MS + 4 * proxy.delayMs + ((step * 7) % 17);
  for (let step = 0; step < STEPS; step++) {
    const { line, both, bothChanged } = await pressUntilStop(page, 'F10', stops.next().value, rest(step));
    samples.add('step', both);
    samples.add('stepLine', line);
    samples.add('stepChanged', bothChanged);
  }
  proxy.delayMs = DELAY_MS;
  for (let step = 0; step < SLOW_STEPS; step++) {
    samples.add('slowStep', (await pressUntilStop(page, 'F10', stops.next().value, rest(step))).both);
  }

  const ping = async (): Promise<number> => {
    const began = performance.now();
    await (await fetch(`http://127.0.0.1:${proxy.port}/healthz`)).text();
    return performance.now() - began;
  };
  // The first opens the connection.
  await ping();
  samples.add('roundTrip', await ping());
}
