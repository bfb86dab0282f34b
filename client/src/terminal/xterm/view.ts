// The page's one xterm.js. It draws whichever terminal is shown, from the screen that the gateway keeps.
import '@xterm/xterm/css/xterm.css';
import { computed, effect } from '@preact/signals';
import { FitAddon } from '@xterm/addon-fit';
import { Terminal } from '@xterm/xterm';
import { limits } from '#shared/limits.ts';
import { hosting } from '../../hosted/hosting.ts';
import { dark } from '../../shell/theme.ts';
import { linked, onTerminalEvent, tell } from '../socket.ts';
import { focusWanted, opening, shownTerminal } from '../store.ts';
import { offerClipboard } from './clipboard.ts';
import { linkLocalAddresses } from './links.ts';
import { currentTheme } from './theme.ts';

/** Device attributes, status and mode reports. The gateway answers these, once, however many pages watch. */
const QUESTIONS = [
  { final: 'c' },
  { prefix: '>', final: 'c' },
  { final: 'n' },
  { prefix: '?', final: 'n' },
  { intermediates: '$', final: 'p' },
  { prefix: '?', intermediates: '$', final: 'p' },
];

const element = document.createElement('div');
const fit = new FitAddon();
const xterm = new Terminal({
  fontFamily: getComputedStyle(document.body).getPropertyValue('--mono'),
  fontSize: 12,
  lineHeight: 1.2,
  scrollback: limits.terminalLines,
  minimumContrastRatio: 4.5,
  logLevel: 'off',
});
const shownId = computed(() => shownTerminal.value?.id);

/** Of several pages, the one that was last resized or focused sets the size. */
function claimSize(): void {
  const id = shownId.peek();
  const size = element.offsetHeight > 0 ? fit.proposeDimensions() : undefined;
  if (id === undefined || !size?.cols) return;
  tell({ type: 'resize', id, cols: Math.min(size.cols, 1000), rows: Math.min(size.rows, 500) });
}

/** xterm.js queues what it is to draw, and a change of size must keep its place in that queue. */
function inTurn(change: () => void): void {
  xterm.write('', change);
}

xterm.loadAddon(fit);
offerClipboard(xterm, element);
if (hosting) linkLocalAddresses(xterm);
for (const question of QUESTIONS) xterm.parser.registerCsiHandler(question, () => true);
xterm.parser.registerDcsHandler({ intermediates: '$', final: 'q' }, () => true);
xterm.onData((text) => shownId.value !== undefined && tell({ type: 'input', id: shownId.value, text }));
element.addEventListener('focusin', claimSize);
new ResizeObserver(claimSize).observe(element);
dark.subscribe(() =>
  // After the page has changed its colour scheme.
  queueMicrotask(() => {
    xterm.options.theme = currentTheme();
  }),
);
onTerminalEvent((event) => {
  if (event.type === 'screen') inTurn(() => xterm.reset());
  if (event.type === 'screen' || event.type === 'size') inTurn(() => xterm.resize(event.cols, event.rows));
  if (event.type === 'screen' || event.type === 'output') {
    xterm.write(event.text, () => tell({ type: 'drawn', characters: event.text.length }));
  }
});

/** Shows the chosen terminal in `host`, until the result is called. */
export function mountView(host: HTMLElement): () => void {
  host.append(element);
  if (!xterm.element) xterm.open(element);
  const stopWatching = effect(() => {
    const id = shownId.value;
    if (!linked.value) return;
    inTurn(() => xterm.reset());
    claimSize();
    tell({ type: 'watch', id, brief: true });
  });
  const stopFocusing = effect(() => {
    if (!focusWanted.value || opening.value) return;
    // A closed pane opens with the next rendering, and takes no focus before.
    const timer = setTimeout(() => {
      xterm.focus();
      focusWanted.value = false;
    });
    return () => clearTimeout(timer);
  });
  return () => {
    stopWatching();
    stopFocusing();
    tell({ type: 'watch' });
  };
}
