// What runs in the page, for both products.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from '@playwright/test';
import { linesWith } from '../../support/ide.ts';
import type { Stop } from '../fixture.ts';
import type { Signs } from './driver.ts';

/** On the page's clock, which starts with the navigation. */
interface Moment {
  changed: number;
  painted: number;
}

/** From the key's `keydown`. */
export interface StopTimes {
  line: number;
  both: number;
  /** To the change of the DOM, without the wait for a frame and its paint. */
  bothChanged: number;
}

interface Probe {
  readable: Promise<Moment>;
  /** The editor shows the file and has the focus. */
  focused: Promise<number>;
  edited: Promise<Moment>;
  squiggle: Promise<Moment>;
  expectStop(stop: Stop): Promise<StopTimes>;
}

declare global {
  interface Window {
    probe: Probe;
  }
}

/** Typed before `a += 1`, it leaves the program valid and brings up no suggestions. */
export const EDIT_KEY = ';';

function makeProbe(signs: Signs, lines: typeof linesWith): Probe {
  const GIVE_UP_MS = 120_000;
  const ERROR_LINE = 3;

  /** Calls back at the first change after which `holds`. */
  const watch = <T>(what: string, holds: () => boolean, then: (done: (value: T) => void) => void): Promise<T> => {
    const promise = new Promise<T>((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${what} never showed.`)), GIVE_UP_MS);
      const check = (): void => {
        if (!holds()) return;
        observer.disconnect();
        removeEventListener('focusin', check, true);
        clearTimeout(timer);
        then(resolve);
      };
      const observer = new MutationObserver(check);
      observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
      addEventListener('focusin', check, true);
    });
    // A visit waits for only some of these.
    promise.catch(() => {});
    return promise;
  };

  const painted = (what: string, holds: () => boolean): Promise<Moment> =>
    watch(what, holds, (done) => {
      const changed = performance.now();
      // Monaco draws inside a frame's callbacks, from where `requestAnimationFrame` would wait a frame too long. A new
      // ResizeObserver reports in the very frame that paints the change, and its message is handled after that paint.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => done({ changed, painted: performance.now() });
      const frame = new ResizeObserver(() => {
        frame.disconnect();
        port2.postMessage(null);
      });
      frame.observe(document.documentElement);
    });

  const shows = (selector: string, text: RegExp): boolean =>
    [...document.querySelectorAll(selector)].some(
      (one) =>
        text.test(one.textContent ?? '') && one.checkVisibility({ visibilityProperty: true, opacityProperty: true }),
    );
  const FILE = /function\ssimulate/;
  const hasFocus = (): boolean => Boolean(document.activeElement?.closest('.monaco-editor'));

  let pressedAt = 0;
  addEventListener('keydown', (event) => (pressedAt = event.timeStamp), true);
  return {
    readable: painted('The file', () => shows(signs.text, FILE)),
    focused: watch(
      'A focused editor',
      () => hasFocus() && shows('.view-lines', FILE),
      (done) => done(performance.now()),
    ),
    edited: painted('The typed key', () => shows('.view-line', /^\s*;+\s*a\s\+=\s1;/)),
    squiggle: painted('The squiggle', () => lines('.view-overlays .squiggly-error').includes(ERROR_LINE)),
    expectStop({ line, name, value }) {
      const atLine = (): boolean => lines(signs.pausedLine)[0] === line;
      const hasValue = (): boolean => signs.local(name) === value;
      if (atLine() || hasValue()) throw new Error('The page shows the expected stop before the key is pressed.');
      return Promise.all([
        painted(`Line ${line}`, atLine),
        painted(`Line ${line} with ${name} = ${value}`, () => atLine() && hasValue()),
      ]).then(([first, both]) => ({
        line: first.painted - pressedAt,
        both: both.painted - pressedAt,
        bothChanged: both.changed - pressedAt,
      }));
    },
  };
}

export async function addProbe(page: Page, { local, ...selectors }: Signs): Promise<void> {
  const signs = `{ ...${JSON.stringify(selectors)}, local: ${local} }`;
  // tsx wraps named functions in `__name`, which the page doesn't have.
  await page.addInitScript(
    `window.__name = (fn) => fn; if (window === top) window.probe = (${makeProbe})(${signs}, ${linesWith});`,
  );
}

/**
 * The driver shares the machine with what it times, so all its own work comes before the rest or after the stop. That
 * includes letting go of the key, which a finger too does some 80 ms later.
 */
export async function pressUntilStop(page: Page, key: string, stop: Stop, restMs: number): Promise<StopTimes> {
  const times = page.evaluate((stop) => window.probe.expectStop(stop), stop);
  await Promise.race([times, sleep(restMs)]);
  await page.keyboard.down(key);
  await times;
  await page.keyboard.up(key);
  return times;
}
