// The variables of launch configurations and tasks, beyond those that every entry has.
import { Failure } from '#shared/errors.ts';
import type { StartRequest } from '#shared/launch/start.ts';
import type { JsoncFile } from '../config/jsonc.ts';
import type { Catalog } from '../presets/catalog.ts';
import type { Place } from '../presets/preset.ts';
import {
  isPathVariable,
  type Lookup,
  needsFile,
  substitute,
  unknownVariable,
  variablesAt,
} from '../presets/variables.ts';
import { settingIn } from '../settings/layers.ts';
import { type Inputs, questionFor } from './inputs.ts';

export interface Scope {
  place: Place;
  catalog: Catalog;
  request: StartRequest;
  /** A later one wins. */
  settings: JsoncFile[];
}

const ofEditor = new Map<string, (request: StartRequest) => string | number>([
  ['lineNumber', ({ line = 1 }) => line],
  ['columnNumber', ({ column = 1 }) => column],
  ['selectedText', ({ selectedText = '' }) => selectedText],
]);

const synonyms = new Map([
  ['command:python.interpreterPath', 'tool:python'],
  ['command:python.interpreterPath.default', 'tool:python'],
]);

/** Names that are filled in later: by js-debug, and when tasks are looked up. */
const PASSED_ON = new Set(['webRoot', 'defaultBuildTask']);

/** Why a variable can never be filled in, if that is so. */
export function faultOfVariable(name: string, { tools }: Catalog, inputs: Inputs): string | undefined {
  if (questionFor(name, inputs) || ofEditor.has(name) || synonyms.has(name) || PASSED_ON.has(name)) return undefined;
  if (name.startsWith('input:')) return `The variable \${${name}} has no valid entry under "inputs".`;
  const known = name.startsWith('tool:')
    ? tools.has(name.slice(5))
    : isPathVariable(name) || /^(env|config):/.test(name);
  return known ? undefined : unknownVariable(name);
}

/** `inputs` are those of the file that the text to be filled in comes from. */
export function lookupIn({ place, catalog, request, settings }: Scope, inputs: Inputs): Lookup {
  const basic = variablesAt(place, catalog);

  const configured = async (key: string): Promise<string> => {
    const value = settingIn(settings, key);
    if (value !== undefined && typeof value !== 'object') return substitute(String(value), basic);
    const python = /^python\.(defaultInterpreterPath|pythonPath)$/.test(key) && (await basic('tool:python'));
    if (python) return python;
    const cause = value === undefined ? 'is not set' : 'is not a string, number or flag';
    const [broken] = settings.flatMap(({ problems }) => problems);
    throw new Failure('bad-request', `The variable \${config:${key}} ${cause} in ${settings.at(-1)?.path}.`, {
      detail: broken && `${broken.path}:${broken.line}: ${broken.message}`,
    });
  };

  return async (name) => {
    if (PASSED_ON.has(name)) return `\${${name}}`;
    if (name.startsWith('config:')) return configured(name.slice('config:'.length));
    const fromEditor = ofEditor.get(name);
    if (fromEditor && !place.file) throw needsFile(name);
    if (fromEditor) return String(fromEditor(request));
    const question = questionFor(name, inputs);
    if (!question) return basic(synonyms.get(name) ?? name);
    const answer = request.answers?.[name] ?? (await substitute(question.default, basic));
    if (answer !== undefined) return answer;
    throw new Failure('bad-request', `The variable \${${name}} has no answer and no default. Start again to be asked.`);
  };
}
