import type { Page } from '@playwright/test';
import { linesWith } from '../support/ide.ts';
import type { Stop } from './fixture.ts';

declare global {
  interface Window {
    linesWith: typeof linesWith;
    pressedAt: number;
    reached: Promise<number>;
  }
}

const GIVE_UP_MS = 30_000;

export async function prepare(page: Page): Promise<void> {
  // tsx wraps named functions in `__name`, which the page doesn't have.
  await page.addInitScript(`window.__name = (fn) => fn; window.linesWith = ${linesWith};`);
  await page.addInitScript("addEventListener('keydown', (event) => { window.pressedAt = event.timeStamp; }, true);");
}

/** Presses a key, and gives the time from its keydown to the change of the page that shows both the line and the value. */
export async function timeToStop(page: Page, key: string, stop: Stop): Promise<number> {
  await page.evaluate(
    ([{ line, name, value }, giveUpMs]) => {
      const atLine = (): boolean => window.linesWith('.paused-line')[0] === line;
      const hasValue = (): boolean => document.querySelector(`[data-variable="${name}"] .value`)?.textContent === value;
      if (atLine() || hasValue()) throw new Error('The page shows the expected stop before the key is pressed.');
      window.reached = new Promise((resolve, reject) => {
        const observer = new MutationObserver(() => {
          if (!atLine() || !hasValue()) return;
          observer.disconnect();
          resolve(performance.now() - window.pressedAt);
        });
        observer.observe(document, { subtree: true, childList: true, characterData: true, attributes: true });
        setTimeout(() => reject(new Error(`Line ${line} with ${name} = ${value} never showed.`)), giveUpMs);
      });
    },
    [stop, GIVE_UP_MS] as const,
  );
  await page.keyboard.press(key);
  return page.evaluate(() => window.reached);
}

/** By nearest rank. */
export function percentile(samples: number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1] ?? Number.NaN;
}
