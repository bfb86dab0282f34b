import { AGENT } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { ownProperties, type Remote } from '../inspector/remote.ts';

const objectGroup = 'load-pause';
const builtIn = (name: string): string => `globalThis.process.getBuiltinModule('${name}')`;

/** A public function from the same internal module as the one that we want. */
const NEIGHBOUR = `process.getBuiltinModule?.('module').findSourceMap ?? process.setSourceMapsEnabled`;

async function evaluate(inspector: Inspector, expression: string): Promise<Remote | undefined> {
  const reply = await inspector.send('Runtime.evaluate', { expression, objectGroup, silent: true });
  return reply.exceptionDetails ? undefined : reply.result;
}

/** Node's scripts come from a snapshot and take no breakpoint by line, so a function is found in a neighbour's closure. */
export async function findBeside(inspector: Inspector, neighbour: string, wanted: string): Promise<Remote | undefined> {
  const member = async (object: Remote | undefined, name: string): Promise<Remote | undefined> => {
    if (!object?.objectId) return undefined;
    const { result, internalProperties = [] } = await ownProperties(inspector, object, { generatePreview: false });
    return [...result, ...internalProperties].find((property) => property.name === name)?.value;
  };
  const scopes = await member(await evaluate(inspector, neighbour), '[[Scopes]]');
  return member(await member(scopes, '0'), wanted);
}

/**
 * Conditions that count hits or log need the agent, and jest runs its tests under a global object of their own. It is
 * defined from inside, since a name that only a proxy outside has is not found.
 */
const shareAgent = (context: string): string => `${context} && !('${AGENT}' in ${context}) && Reflect.defineProperty(
  ${builtIn('vm')}.runInContext('this', ${context}, 'node:stillpoint/context'),
  '${AGENT}', { value: ${AGENT}, configurable: true, writable: true })`;

/**
 * Has the program pause between compiling a source-mapped script and running it, so that a breakpoint on its first
 * line is placed in time. V8 offers this for modules and scripts but not for functions, which is how CommonJS is
 * compiled. For those we break where Node's loader records the map, and in `vm.compileFunction`, which jest uses.
 * Gives the ids of those breakpoints. `skipped` is the pattern of skipped code.
 */
export async function pauseBeforeMappedScripts(inspector: Inspector, skipped: string): Promise<string[]> {
  const wanted = (file: string): string => `!(${file}.includes('node_modules') && /${skipped}/.test(${file}))`;
  // Nothing of Node's runs after the compiling, so a twin is compiled first. Breakpoints by URL then bind in both.
  const compileTwin = `((code, names, { filename = '', lineOffset, columnOffset, parsingContext } = {}) => {
    ${shareAgent('parsingContext')};
    return ${wanted('filename')} && code.includes('sourceMappingURL=') &&
      ${builtIn('vm')}.compileFunction(code, names, { filename, lineOffset, columnOffset });
  })(...arguments)`;
  const breakIn = async (finding: Promise<Remote | undefined>, condition: string): Promise<string[]> => {
    const objectId = (await finding)?.objectId;
    if (!objectId) return [];
    return [(await inspector.send('Debugger.setBreakpointOnFunctionCall', { objectId, condition })).breakpointId];
  };
  const [, ...ids] = await Promise.all([
    inspector.send('Debugger.setInstrumentationBreakpoint', { instrumentation: 'beforeScriptWithSourceMapExecution' }),
    breakIn(findBeside(inspector, NEIGHBOUR, 'maybeCacheSourceMap'), `sourceMapURL && ${wanted('filename')}`),
    breakIn(evaluate(inspector, `${builtIn('vm')}.compileFunction`), compileTwin),
    breakIn(
      evaluate(inspector, `${builtIn('vm')}.Script.prototype.runInContext`),
      `void (${shareAgent('arguments[0]')})`,
    ),
  ]);
  inspector.post('Runtime.releaseObjectGroup', { objectGroup });
  return ids.flat();
}
