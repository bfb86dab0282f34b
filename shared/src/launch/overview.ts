// The bodies of the routes under `api/launch`. See `docs/api.md`.
import type { Launch } from '../presets.ts';

/** Something wrong at a line of a settings file. */
export interface FileProblem {
  path: string;
  line: number;
  message: string;
}

/** A server or adapter that the workspace defines, and that the user has yet to allow. */
export interface Approval {
  kind: 'adapters' | 'servers' | 'tools';
  id: string;
  /** The file that defines it, as it is shown. */
  file: string;
  digest: string;
  /** The command line that would run, or the address that would be connected to. */
  runs: string;
  /** The rest of the workspace's entry, as JSON. */
  more?: string | undefined;
}

/** An entry of the launch picker. */
export interface ChoiceInfo {
  /** Where it comes from: `launch.json`, `workspace`, `package.json`, or `file` for the current file's language. */
  source: string;
  /** Among several roots, the path of the one whose `launch.json` or `package.json` it is in. */
  root?: string | undefined;
  /** Names it within its source. */
  id: string;
  label: string;
  /** Whether starting it needs something from the user or the editor: see `StartNeeds`. */
  asks?: boolean | undefined;
  /** Why it can't start. */
  problem?: FileProblem | undefined;
}

export interface LaunchOverview {
  choices: ChoiceInfo[];
  problems: FileProblem[];
  approvals: Approval[];
}

/** A value that a start needs from the user. */
export interface InputQuestion {
  /** Such as `input:port`: the key of its answer. */
  variable: string;
  description: string;
  default?: string | undefined;
  password?: boolean | undefined;
  options?: { label: string; value: string }[] | undefined;
}

export interface StartNeeds {
  approvals: Approval[];
  questions: InputQuestion[];
  /** Whether it uses `${selectedText}`. */
  selection: boolean;
}

export interface Template {
  adapter: string;
  launch: Launch;
}
