import type { InputQuestion, StartNeeds } from '#shared/launch/overview.ts';
import type { StartRequest } from '#shared/launch/start.ts';
import { activeSession } from '../debug/sessions.ts';
import { askGateway } from '../debug/socket.ts';
import { loadEditor } from '../editor/load.ts';
import { activePath, cursor } from '../editor/tabs.ts';
import { inHistory, showRecording } from '../history/store.ts';
import { api } from '../shell/api.ts';
import type { Command } from '../shell/commands.ts';
import { ask } from '../shell/dialog.tsx';
import { dismiss } from '../shell/notices.ts';
import { saveAll } from '../text/commands.ts';
import { review } from './approval.ts';
import { chosenIn, currentFile, isDefault, readOverview, readSettings, reportProblem } from './choices.ts';

let starting = false;
/** Offered again at the next start. They stay in this page's memory only. */
const lastAnswers = new Map<string, string>();

async function answer(title: string, questions: InputQuestion[]): Promise<Record<string, string> | undefined> {
  if (questions.length === 0) return {};
  const fields = questions.map(({ variable, description, options, password, default: given }, index) => ({
    name: variable,
    label: description,
    value: lastAnswers.get(variable) ?? given,
    focused: index === 0,
    options,
    password,
  }));
  const values = (await ask({ title, fields, choices: ['Launch'] }))?.values;
  for (const { name, password } of fields) if (values && !password) lastAnswers.set(name, values[name] ?? '');
  return values;
}

/** Gets from the user what the start needs. Gives `undefined` if they cancel. */
async function complete(request: StartRequest, label: string): Promise<StartRequest | undefined> {
  const { file, source, root, configuration } = request;
  const { approvals, questions, selection } = await api<StartNeeds>('launch/needs', {
    file,
    source,
    root,
    configuration,
  });
  if (approvals.length > 0) {
    if (!(await review(approvals, ['Start Without Them']))) return undefined;
    await readSettings();
  }
  const selectedText = selection ? (await loadEditor()).selectedText() : undefined;
  const answers = await answer(label, questions);
  return answers && { ...request, answers, selectedText };
}

/** Saves, then starts the chosen configuration as one more session. */
export async function start(noDebug = false, record?: StartRequest['record']): Promise<void> {
  showRecording(undefined);
  const file = currentFile();
  const here = { file, ...(file === activePath.peek() && cursor.peek()), noDebug, record };
  if (starting) return;
  starting = true;
  try {
    if (!(await saveAll())) return;
    dismiss('launch');
    const overview = await readOverview(file);
    const choice = chosenIn(overview);
    const problem = choice ? choice.problem : !overview.choices.some(isDefault) && overview.problems[0];
    if (problem) return reportProblem(problem);
    const named = { ...here, source: choice?.source, root: choice?.root, configuration: choice?.id };
    const request = choice?.asks ? await complete(named, choice.label) : named;
    if (request) await askGateway('stillpoint/start', request);
  } finally {
    starting = false;
  }
}

/** During a session, and in its history, F5 means Continue, so only the button starts another. */
const idle = (): boolean => !inHistory.value && (activeSession.value?.session.phase ?? 'stopping') === 'stopping';

export const launchCommands = {
  start: {
    title: 'Start',
    icon: 'play',
    keys: ['F5', 'Ctrl+Alt+C'],
    enabled: idle,
    run: ({ held }) => held || start(),
  },
  run: { title: 'Run Without Debugging', keys: ['Ctrl+F5', 'Ctrl+Alt+G'], run: ({ held }) => held || start(true) },
} satisfies Record<string, Command>;
