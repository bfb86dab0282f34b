import { queryKey, type VariablesQuery } from '#shared/debug/snapshot.ts';
import { limits } from '#shared/limits.ts';
import { callHelper } from '../inspector/helper.ts';
import { asArgument, type Remote } from '../inspector/remote.ts';
import type { Stop } from '../target/stop.ts';
import type { Target } from '../target/target.ts';
import type { Row } from './container.ts';
import { isIndex } from './preview.ts';
import type { Budget, Survey } from './printer/survey.ts';
import { ScopeContainer } from './scope-container.ts';
import { scopesOf } from './scopes.ts';
import { SurveyedObjects } from './surveyed.ts';
import type { Origin } from './variables.ts';

interface Listing {
  asked: VariablesQuery['arguments'];
  rows: Row[];
  origin: Origin;
}

type Wish = Partial<Pick<Budget, 'skip'>>;

const wishes = new WeakMap<Target, Wish>();
/** The helper holds one survey at a time, so a stop has only one. */
const captures = new WeakMap<Stop, Promise<object>>();

/** Answers `stillpoint/capture`. */
export function capture(target: Target, wish: Wish): Promise<object> {
  const stop = target.execution.currentStop;
  // The scopes' objects are copies from before any edit.
  if (stop.edited) return Promise.resolve({ bodies: {} });
  const captured = captures.get(stop) ?? survey(target, stop, wish);
  wishes.set(target, wish);
  captures.set(stop, captured);
  return captured;
}

/** Starts on the capture that a client which asked for the last one is about to ask for. */
export function captureAhead(target: Target): void {
  const wish = wishes.get(target);
  // It fails if the program moves on first, and then no one asks for it.
  if (wish) capture(target, wish).catch(() => {});
}

/**
 * The bodies that `scopes` and `variables` would give for the user's frames and all that
 * they hold, by `queryKey`, from one call into the program. What is left out can be asked for as usual.
 */
async function survey(target: Target, stop: Stop, { skip = {} }: Wish): Promise<object> {
  const { inspector, variables } = target;
  const frames = stop.frames.filter(({ call, place }) => call && place?.skipped === false).slice(0, limits.deepFrames);
  const calls = frames.flatMap(({ call }) => call ?? []);
  // The object of a `with` may be anything.
  const scopes = calls.flatMap(({ scopeChain }) =>
    scopeChain.filter(({ type }) => type !== 'global' && type !== 'with'),
  );
  const extras = calls
    .flatMap((call) => [call.this, call.returnValue ?? []].flat())
    .filter(({ objectId, type, className }) => objectId && type !== 'symbol' && className !== 'global');
  const anchor = scopes[0]?.object;
  if (!anchor) return { bodies: {} };

  const budget: Budget = {
    scopes: scopes.length,
    lists: limits.deepLists,
    values: limits.deepValues,
    page: limits.childrenPerPage,
    elements: limits.deepElements,
    characters: limits.valueCharacters,
    skip,
  };
  const roots = [...scopes.map(({ object }) => object), ...extras];
  const found: Survey = JSON.parse(
    (await callHelper(inspector, 'survey', [{ value: budget }, ...roots.map(asArgument)])).value,
  );
  const objects = await SurveyedObjects.of(inspector, found, anchor);
  const known = new Map(scopes.map((scope, index) => [scope, found.scopes[index]?.map(objects.property)]));

  const bodies: Record<string, object> = {};
  const reading = frames.flatMap((frame) => {
    const frameId = stop.idOf(frame);
    const listed = scopesOf(target, frame);
    bodies[queryKey({ command: 'scopes', arguments: { frameId } })] = { scopes: listed };
    return listed.map(async ({ expensive, variablesReference }): Promise<Listing[]> => {
      const container = variables.containerOf(variablesReference);
      const chain = frame.call?.scopeChain ?? [];
      if (expensive || !(container instanceof ScopeContainer) || chain.some(({ type }) => type === 'with')) return [];
      const rows = (await container.rows({}, known)).map((row): Row => {
        const extra = 'value' in row ? extras.indexOf(row.value) : -1;
        return extra < 0 ? row : { ...row, value: objects.remote(extra) };
      });
      return [{ asked: { variablesReference, frameId }, rows, origin: { stop, frame } }];
    });
  });

  const queue = (await Promise.all(reading)).flat();
  const seen = new Set<number | undefined>();
  const open = (
    value: Remote,
    variablesReference: number,
    path: string | undefined,
    origin: Origin,
    long = 0,
  ): void => {
    const rows = objects.rows(value, path);
    if (!rows) return;
    const named = long ? rows.filter(({ name }) => !isIndex(name)) : [];
    if (!long) queue.push({ asked: { variablesReference }, rows, origin });
    else if (named.some(({ name }) => name === 'length'))
      queue.push({ asked: { variablesReference, filter: 'named' }, rows: named, origin });
    for (let start = 0; start < Math.min(long, limits.deepElements); start += limits.childrenPerPage) {
      const count = Math.min(limits.childrenPerPage, long - start);
      const page = rows.filter(({ name }) => isIndex(name) && Number(name) >= start && Number(name) < start + count);
      queue.push({ asked: { variablesReference, filter: 'indexed', start, count }, rows: page, origin });
    }
  };
  // The queue grows meanwhile.
  for (const { asked, rows, origin } of queue) {
    const listed = rows.map((row) => {
      const variable = variables.variableOf(row, origin);
      const { identity, variablesReference, evaluateName, indexedVariables } = variable;
      if ('value' in row && variablesReference && !row.label && seen.size < seen.add(identity).size)
        open(row.value, variablesReference, evaluateName, origin, indexedVariables);
      return variable;
    });
    bodies[queryKey({ command: 'variables', arguments: asked })] = { variables: listed };
  }
  return { bodies };
}
