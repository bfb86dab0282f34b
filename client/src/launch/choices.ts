import { effect, type Signal, signal } from '@preact/signals';
import type { ChoiceInfo, FileProblem, LaunchOverview } from '#shared/launch/overview.ts';
import { sources } from '#shared/launch/paths.ts';
import { activeTab, openFile, tabs } from '../editor/tabs.ts';
import { schemaFor } from '../settings/store.ts';
import { api } from '../shell/api.ts';
import { onEvent } from '../shell/events.ts';
import { connected } from '../shell/link.ts';
import { notify } from '../shell/notices.ts';
import { remembered } from '../shell/remembered.ts';
import { baseName, loadWorkspace, rootOf, workspace } from '../shell/workspace.ts';
import { offerApprovals } from './approval.ts';

type Picked = Pick<ChoiceInfo, 'source' | 'root' | 'id'>;

export const overview = signal<LaunchOverview>({ choices: [], problems: [], approvals: [] });

let picked: Signal<Picked> | undefined;
let lastAsked = 0;

function pick(): Signal<Picked> {
  picked ??= remembered('browser', `launch.${workspace().id}`, { source: '', id: '' });
  return picked;
}

export function choose({ source, root, id }: Picked): void {
  pick().value = { source, root, id };
}

/** Whether F5 may run it unchosen. A script may do anything, such as deploy. */
export const isDefault = ({ problem, source }: ChoiceInfo): boolean => !problem && source !== sources.scripts;

/** What F5 runs: the user's choice while it is listed, else the first valid one. */
export function chosenIn({ choices }: LaunchOverview): ChoiceInfo | undefined {
  const { source, root, id } = pick().value;
  const exact = choices.find((choice) => choice.source === source && choice.root === root && choice.id === id);
  // Someone who chose the current file means whichever file is open.
  if (exact || source === sources.currentFile) return exact ?? choices.find((choice) => choice.source === source);
  // Another root's configuration is hardly what is meant by F5 in a program.
  const here = rootOf(lastProgram ?? '')?.path;
  return choices.find((choice) => isDefault(choice) && (choice.root ?? here) === here) ?? choices.find(isDefault);
}

let lastProgram: string | undefined;

/** The file in the editor. While `launch.json` is being edited, it is still the one from before. */
export function currentFile(): string | undefined {
  const tab = activeTab.value;
  const path = tab && !tab.detached && !tab.problem ? tab.path : undefined;
  if (!path || !schemaFor(path)) lastProgram = path;
  return lastProgram;
}

export async function readOverview(file = currentFile()): Promise<LaunchOverview> {
  const turn = ++lastAsked;
  const found = await api<LaunchOverview>('launch', { file });
  if (turn === lastAsked) overview.value = found;
  return found;
}

/** Takes in whatever has changed in the settings files. */
export async function readSettings(): Promise<void> {
  await Promise.all([loadWorkspace(), readOverview()]);
}

export function showProblem({ path, line }: FileProblem): Promise<void> {
  return openFile(path, { line, focus: true });
}

export function reportProblem(problem: FileProblem): void {
  notify({
    topic: 'launch',
    message: `${problem.path}, line ${problem.line}: ${problem.message}`,
    actions: [{ title: 'Show Line', run: () => showProblem(problem) }],
  });
}

/** Keeps the picker current. A failure here means a lost link, which the status bar shows. */
export function followSettings(): void {
  const refresh = (): void => void readSettings().catch(() => {});
  let shown: string | undefined;
  let unsaved = 0;
  let linked = false;
  effect(() => {
    const file = currentFile();
    const dirty = tabs.value.filter((tab) => tab.dirty && tab.name.endsWith('.json')).length;
    if (connected.value && (!linked || file !== shown || dirty < unsaved)) refresh();
    [shown, unsaved, linked] = [file, dirty, connected.value];
  });
  addEventListener('focus', refresh);
  onEvent(
    'changed',
    ({ changes }) => changes.some(({ path }) => schemaFor(path) || baseName(path) === 'package.json') && refresh(),
  );
  effect(() => offerApprovals(overview.value.approvals, readSettings));
}
