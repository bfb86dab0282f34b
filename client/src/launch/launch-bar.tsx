import './launch.css';
import type { JSX } from 'preact';
import type { ChoiceInfo, FileProblem } from '#shared/launch/overview.ts';
import { sources } from '#shared/launch/paths.ts';
import { counted } from '#shared/text/counts.ts';
import { commandTip, Icon } from '../shell/button.tsx';
import { attempt, type Command, isEnabled } from '../shell/commands.ts';
import { type MenuItem, showMenu } from '../shell/menu.tsx';
import { rootOf } from '../shell/workspace.ts';
import { review } from './approval.ts';
import { choose, chosenIn, overview, readOverview, readSettings, reportProblem, showProblem } from './choices.ts';
import { addConfiguration, openLaunchFile } from './launch-file.ts';
import { launchCommands, start } from './start.ts';

/** What names a group of the picker, where there are several roots or a workspace file. */
function groupOf({ source, root }: ChoiceInfo): string | undefined {
  const name = root && rootOf(root)?.name;
  if (source === sources.workspaceFile) return 'Workspace';
  return name && source === sources.scripts ? `Scripts of ${name}` : name;
}

async function showPicker(anchor: Element): Promise<void> {
  const found = await readOverview();
  const { choices, approvals } = found;
  const chosen = chosenIn(found);
  const itemsOf = (choice: ChoiceInfo, index: number): MenuItem[] => {
    const { source, root, label, problem } = choice;
    const opens = source !== choices[index - 1]?.source || root !== choices[index - 1]?.root;
    const title = opens && source === sources.currentFile ? `Current File: ${label}` : label;
    const heading = opens ? groupOf(choice) : undefined;
    const item = problem
      ? { title: `${title} (problem on line ${problem.line})`, run: () => reportProblem(problem) }
      : { title, run: () => choose(choice) };
    return [...(opens ? ['separator' as const] : []), { ...item, heading, checked: choice === chosen }];
  };
  showMenu(anchor, [
    ...choices.flatMap(itemsOf),
    'separator',
    launchBarCommands.addConfiguration,
    launchBarCommands.openFile,
    approvals.length > 0 && {
      title: launchBarCommands.review.title,
      run: () => review(approvals).finally(readSettings),
    },
  ]);
}

/** A menu opens from the palette where it does for the pointer. */
const picker = (): Element => document.querySelector('.launch-picker') ?? document.body;

export const launchBarCommands = {
  choose: { title: 'Choose Configuration…', run: () => showPicker(picker()) },
  addConfiguration: { title: 'Add Configuration…', run: () => addConfiguration(picker()) },
  openFile: { title: 'Open launch.json', run: openLaunchFile },
  review: {
    title: "Review the Workspace's Programs…",
    enabled: () => overview.value.approvals.length > 0,
    run: () => review(overview.peek().approvals).finally(readSettings),
  },
  another: { title: 'Start Another Session', enabled: () => !isEnabled(launchCommands.start), run: () => start() },
} satisfies Record<string, Command>;

function Problems({ problems }: { problems: FileProblem[] }): JSX.Element {
  const title = counted(problems.length, 'configuration problem');
  return (
    <>
      <button
        type="button"
        class="text-button launch-warning"
        aria-label={title}
        title={title}
        popovertarget="launch-problems"
      >
        <Icon name="warning" />
        {problems.length}
      </button>
      <section id="launch-problems" class="launch-problems" popover="auto" aria-label="Configuration problems">
        {problems.map((problem, index) => (
          <button
            key={index}
            type="button"
            popovertarget="launch-problems"
            popovertargetaction="hide"
            onClick={() => attempt(() => showProblem(problem))}
          >
            <span class="place">{`${problem.path}:${problem.line}`}</span> {problem.message}
          </button>
        ))}
      </section>
    </>
  );
}

export function LaunchBar(): JSX.Element {
  const idle = isEnabled(launchCommands.start);
  const { problems } = overview.value;
  const label = chosenIn(overview.value)?.label;
  return (
    <div class="launch-bar">
      <button
        type="button"
        class="text-button launch-picker"
        aria-haspopup="menu"
        aria-label={`Launch configuration: ${label ?? 'No configuration'}`}
        title={label ? `F5 runs ${label}` : 'Open a program, or add a configuration'}
        onClick={({ currentTarget }) => attempt(() => showPicker(currentTarget))}
      >
        <span class={label ? undefined : 'none'}>{label ?? 'No configuration'}</span>
        <Icon name="chevron-down" />
      </button>
      <button
        type="button"
        class={idle ? 'text-button primary' : 'text-button'}
        title={idle ? commandTip(launchCommands.start) : 'Start another session'}
        onClick={() => attempt(start)}
      >
        <Icon name="play" />
        Start
      </button>
      {problems.length > 0 && <Problems problems={problems} />}
    </div>
  );
}
