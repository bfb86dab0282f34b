import type { Protocol } from 'devtools-protocol';
import { ownProperties } from '../inspector/remote.ts';
import { positionOf, type Script, type TextSegment } from '../sources/script.ts';
import { compare, type Original, type Position } from '../sources/source-map.ts';
import type { Frame } from '../target/frames.ts';
import type { Target } from '../target/target.ts';
import { renameVariables } from './rewrite.ts';

/** A place where the generated code has a variable, or a member of a module, for a name of the original. */
interface Use {
  at: Position;
  file: Original | undefined;
  original: string;
  variable: string;
  /** As `.join` in `import_path.join`. */
  member: string;
}

/** A variable as the user knows it, and how the generated code reaches it. */
export interface Alias extends Omit<Use, 'at'> {
  /** Which scope of the frame's chain holds the variable. */
  index: number;
}

export type Reading = Pick<Target, 'inspector' | 'scripts'>;

const NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*/u;
/** What esbuild, tsc and Vite call an imported module, and tsc a module's own exports. */
const MODULE = /^(?:\(0, ?)?(import_[\w$]+|[\w$]+_\d+|__vi(?:te_ssr)?_import_\d+__|exports)(?![\w$])(\.[\w$]+)?/;
const NOT_VARIABLES = /^(import|export|const|let|var|function|class|from|default|this|await|new|async|return|enum)$/;
const START: Position = { line: 0, column: 0 };
const END: Position = { line: Number.POSITIVE_INFINITY, column: 0 };

function useOf({ generated: at, original: from, name, generatedText, originalText }: TextSegment): Use[] {
  const original = name ?? NAME.exec(originalText)?.[0];
  if (!original || NOT_VARIABLES.test(original)) return [];
  const use = { at, file: from.original, original };
  const [, module, member = ''] = MODULE.exec(generatedText) ?? [];
  if (module && module !== original) {
    // After `import * as path`, the member is in the original too.
    const whole = !member || (originalText.startsWith(original + member) && member !== '.default');
    return whole && !originalText.startsWith(`${original}.`) && !name
      ? []
      : [{ ...use, variable: module, member: whole ? '' : member }];
  }
  const variable = NAME.exec(generatedText)?.[0];
  return name && variable && NAME.exec(name)?.[0] === name ? [{ ...use, variable, member: '' }] : [];
}

const usesByScript = new WeakMap<Script, Promise<Map<string, Use[]>>>();

/** A script's uses by generated variable, each list in the order of the code. They are read once. */
function usesOf(script: Script): Promise<Map<string, Use[]>> {
  const read = async (): Promise<Map<string, Use[]>> => {
    const uses = new Map<string, Use[]>();
    for (const use of (await script.segments(START, END)).flatMap(useOf)) {
      if (!uses.get(use.variable)?.push(use)) uses.set(use.variable, [use]);
    }
    return uses;
  };
  const uses = usesByScript.get(script) ?? read();
  usesByScript.set(script, uses);
  return uses;
}

/** What one variable of a scope stands for: itself under another name, or each name imported through it. */
function meanings(uses: Use[], scope: Protocol.Debugger.Scope, inner: Protocol.Debugger.Scope | undefined): Use[] {
  // Such a name is unique in its script, so the scope's bounds don't matter.
  if (MODULE.test(uses[0]?.variable ?? '')) return [...new Map(uses.map((use) => [use.original, use])).values()];
  // V8 has no true bounds for a block outside the paused function. Its variable is the one used last before that.
  const isOuterBlock = inner && (scope.type === 'block' || scope.type === 'catch');
  const { startLocation, endLocation } = isOuterBlock ? inner : scope;
  const [start, end] =
    startLocation && endLocation ? [positionOf(startLocation), positionOf(endLocation)] : [START, END];
  const inside = uses.find(({ at }) => compare(start, at) <= 0 && compare(at, end) <= 0);
  const use = inside ?? (isOuterBlock && uses.findLast(({ at }) => compare(at, start) < 0));
  return use ? [use] : [];
}

/** The original names of a frame's variables. */
export class Renames {
  readonly #byVariable = new Map<string, Alias[]>();
  readonly #visible = new Map<string, Alias>();

  /** Reads the first `depth` scopes of a frame, or all of them. */
  static async read({ inspector, scripts }: Reading, frame: Frame | undefined, depth?: number): Promise<Renames> {
    const call = frame?.call;
    const script = call && scripts.get(call.location.scriptId);
    const uses = script?.map ? await usesOf(script) : undefined;
    if (!call || !script || !uses?.size) return new Renames([]);
    const here = script.toOriginal(positionOf(call.location))?.original;
    const own = call.scopeChain.findIndex(({ type }) => type === 'local');
    const lists = call.scopeChain.slice(0, depth).map(async (scope, index): Promise<Alias[]> => {
      if (scope.type === 'global' || scope.type === 'with') return [];
      const { result } = await ownProperties(inspector, scope.object);
      const aliases = result.flatMap(({ name }): Omit<Alias, 'index'>[] => {
        const found = meanings(uses.get(name) ?? [], scope, own < index ? call.scopeChain[own] : undefined);
        return found.length > 0 ? found : [{ variable: name, original: name, member: '', file: undefined }];
      });
      const rank = ({ file }: Omit<Alias, 'index'>): number => (file === here ? 0 : file ? 2 : 1);
      return aliases.sort((a, b) => rank(a) - rank(b)).map((alias) => ({ ...alias, index }));
    });
    return new Renames((await Promise.all(lists)).flat());
  }

  private constructor(aliases: Alias[]) {
    for (const alias of aliases) {
      const key = `${alias.index} ${alias.variable}`;
      if (!this.#byVariable.get(key)?.push(alias)) this.#byVariable.set(key, [alias]);
      if (!this.#visible.has(alias.original)) this.#visible.set(alias.original, alias);
    }
  }

  /** What a generated variable of one scope stands for. */
  of(index: number, variable: string): Alias[] {
    return this.#byVariable.get(`${index} ${variable}`) ?? [];
  }

  /** The innermost variable with an original name, and within a scope the one of the frame's own file. */
  meaning(name: string): Alias | undefined {
    return this.#visible.get(name);
  }

  /** An expression of the original source as one of the generated code. */
  translate(expression: string): string {
    if (this.#visible.size === 0 || typeof expression !== 'string') return expression;
    return renameVariables(expression, (name) => {
      const alias = this.#visible.get(name);
      return alias && alias.variable + alias.member;
    });
  }
}

/**
 * The same for a breakpoint's condition, which is compiled before there is a frame whose scopes could be asked. Each
 * name means what it does at its nearest use in the same original file, and preferably at an earlier one.
 */
export async function translatorAt(script: Script, position: Position): Promise<(expression: string) => string> {
  const file = script.toOriginal(position)?.original;
  const uses = file ? [...(await usesOf(script)).values()].flat().filter((use) => use.file === file) : [];
  uses.sort((a, b) => compare(a.at, b.at));
  return (expression) =>
    renameVariables(expression, (name) => {
      const named = uses.filter(({ original }) => original === name);
      const use = named.findLast(({ at }) => compare(at, position) <= 0) ?? named[0];
      return use && use.variable + use.member;
    });
}
