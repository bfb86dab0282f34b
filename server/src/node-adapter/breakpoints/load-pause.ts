import type { Inspector } from '../inspector/inspector.ts';
import { ownProperties, type Remote } from '../inspector/remote.ts';

/** A public function from the same internal module as the one that we want. */
const NEIGHBOUR = `process.getBuiltinModule?.('module').findSourceMap ?? process.setSourceMapsEnabled`;
const objectGroup = 'load-pause';

/** Node's scripts come from a snapshot and take no breakpoint by line, so the function is found through a closure. */
async function findMapRecorder(inspector: Inspector): Promise<Remote | undefined> {
  const member = async (object: Remote | undefined, name: string): Promise<Remote | undefined> => {
    if (!object?.objectId) return undefined;
    const { result, internalProperties = [] } = await ownProperties(inspector, object, { generatePreview: false });
    return [...result, ...internalProperties].find((property) => property.name === name)?.value;
  };
  const { result } = await inspector.send('Runtime.evaluate', { expression: NEIGHBOUR, objectGroup, silent: true });
  return member(await member(await member(result, '[[Scopes]]'), '0'), 'maybeCacheSourceMap');
}

/**
 * Has the program pause between compiling a source-mapped script and running it, so that a breakpoint on its first
 * line is placed in time. V8 offers this for modules and scripts but not for functions, which is how CommonJS is
 * compiled. For those we break where Node's loader records the map. Gives the id of that breakpoint.
 */
export async function pauseBeforeMappedScripts(inspector: Inspector): Promise<string | undefined> {
  const [recorder] = await Promise.all([
    findMapRecorder(inspector),
    inspector.send('Debugger.setInstrumentationBreakpoint', { instrumentation: 'beforeScriptWithSourceMapExecution' }),
  ]);
  if (!recorder?.objectId) return undefined;
  const { breakpointId } = await inspector.send('Debugger.setBreakpointOnFunctionCall', {
    objectId: recorder.objectId,
    condition: `sourceMapURL && !filename.includes('node_modules')`,
  });
  inspector.post('Runtime.releaseObjectGroup', { objectGroup });
  return breakpointId;
}
