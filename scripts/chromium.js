import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import which from 'which';

/** The headless shell is the same engine without the browser's own windows, and opens a page with a quarter less work. */
const PROGRAMS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** @returns {string | undefined} */
function findChromium() {
  const onPath = PROGRAMS.flatMap((name) => which.sync(name, { nothrow: true }) ?? []);
  return process.env.CHROMIUM ?? [chromium.executablePath(), ...onPath, ...INSTALLED].find((path) => existsSync(path));
}

/**
 * How Playwright is to start the browser: the one found here, with its calls home turned off.
 * @returns {{ executablePath: string | undefined, args: string[] }}
 */
export function launchOptions() {
  const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
  return { executablePath: findChromium(), args };
}

/**
 * Finds a Chromium, or has Playwright download one, or as root has the system install one.
 * @returns {void}
 */
export function ensureChromium() {
  /** @type {[string, ...string[]][]} */
  const installs = [[process.execPath, 'node_modules/@playwright/test/cli.js', 'install', '--no-shell', 'chromium']];
  if (process.getuid?.() === 0 && which.sync('apt-get', { nothrow: true })) {
    installs.push(['apt-get', 'update'], ['apt-get', 'install', '-y', 'chromium']);
  }
  for (const [command, ...args] of installs) {
    if (findChromium()) return;
    console.error(`No Chromium was found. Running ${[command, ...args].join(' ')}`);
    spawnSync(command, args, { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } });
  }
  if (findChromium()) return;
  console.error('No Chromium could be installed. Install Chromium or Chrome, or set CHROMIUM to its path.');
  process.exit(1);
}
