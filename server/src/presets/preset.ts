import type { RootInfo } from '#shared/files/api.ts';
import type { AdapterEntry, LanguageEntry, Launch, Reach, ServerEntry } from '#shared/presets.ts';
import type { Run } from '../debug/job.ts';
import type { CaptureRules, RecordRules } from '../history/rules.ts';
import type { Recipe } from '../tools/recipe.ts';
import type { Handler } from './handler.ts';

/** What a tool is being looked for on behalf of. */
export interface Place {
  root: string;
  /** All of the workspace's. */
  roots?: RootInfo[];
  /** The file being debugged, if there is one. */
  file?: string | undefined;
  stateDir: string;
}

/** A program that entries name as `${tool:ID}`, and that `stillpoint doctor` reports on. */
export interface Tool {
  name: string;
  /** What it is needed for, as the doctor says it. Tools without one are details that it doesn't list. */
  role?: string;
  /** Gives its path, or throws a `tool-missing` failure with the command that installs it. */
  find(place: Place): Promise<string>;
  /** How Stillpoint can install it. Without one, only the failure's remedy helps. */
  install?: Recipe;
  /** Its folder among the installed tools, if that is not named by its id. */
  shelf?: string;
  version?(path: string, place: Place): Promise<string>;
}

/** An adapter's entry, with the quirks that data can't express. */
export interface Adapter extends AdapterEntry {
  /** Where it is being started. It is there once the entry's variables have been filled in. */
  place?: Place;
  /** Adjusts a launch configuration whose variables have been filled in. */
  prepare?(launch: Launch, place: Place, run: Run): Promise<Launch>;
  /** Says how to reach the adapter for a prepared configuration, if not as the entry says. */
  reach?(launch: Launch, entry: Reach & Pick<Adapter, 'place'>): Reach | Promise<Reach>;
  /** The variables of every frame's scope have the same reference, which means the frame last asked for its scopes. */
  scopesShareReferences?: boolean;
  /**
   * For an adapter that knows a source only by the path that the compiler saw, which may lead through a link: gives the
   * program's sources that could be the file at `path`. `evaluate` runs a line as if it were typed in the console.
   */
  sourcesLike?: ((path: string, evaluate: (line: string) => Promise<string>) => Promise<string[]>) | undefined;
  capture?: CaptureRules;
  record?: RecordRules;
  /** Handlers for the adapter's own events and reverse requests, by name. Make them with `handler`. */
  events?: Record<string, Handler>;
  requests?: Record<string, Handler>;
}

export interface Preset {
  name: string;
  languages?: Record<string, LanguageEntry>;
  servers?: Record<string, ServerEntry>;
  adapters?: Record<string, Adapter>;
  tools?: Record<string, Tool>;
}
