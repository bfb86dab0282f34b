import { Script } from 'node:vm';
import { Failure, messageOf } from '#shared/errors.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, callOn, ownProperties, type Remote, thrownText, withPreview } from '../inspector/remote.ts';
import type { Frame } from '../target/frames.ts';
import { evaluateIn } from '../values/expression.ts';
import { previewOf } from '../values/preview.ts';
import { blanked, NAMES } from '../values/rewrite.ts';

const MANNER = { objectGroup: 'console' };
/** `await` before one whole operand, perhaps as the value of a declaration. */
const ONE_AWAIT = /^(\s*(?:(?:const|let|var)\s[^=;]+=\s*)?)await\b\s*(.*?)[;\s]*$/s;
const CANT_WAIT = 'Nothing can be awaited while the program is paused, because its event loop stands still.';

function compileError(code: string): string {
  try {
    new Script(code);
    return '';
  } catch (error) {
    return messageOf(error);
  }
}

const inAsync = (code: string): string => `async () => {${code}\n}`;

/** `await` is a plain name outside an async function, and an error in a class's static block. */
const awaits = (code: string): boolean =>
  /\bawait\b/.test(code) && !compileError(inAsync(code)) && !!compileError(`(class { static {${code}\n} })`);

/** What `code` declares is what can't be declared again after it. */
function declaredNames(code: string): string[] {
  if (!/\b(const|let|var|function|class)\b/.test(code) || compileError(inAsync(code))) return [];
  const names = new Set(blanked(code).match(NAMES));
  return [...names].filter((name) => compileError(inAsync(`${code}\n;let ${name}`)).includes('already been declared'));
}

/** V8 forgets what is declared in a frame, so it is copied to the global object, where it can be declared again. */
function keepingDeclarations(code: string): string {
  const names = declaredNames(code);
  if (names.length === 0) return code;
  const keep = 'try { Object.assign(globalThis, __declared()); } catch {}';
  return `{ let __declared; try { void (__declared = () => ({ ${names} })); ${code}\n} finally { ${keep} } }`;
}

/** Whether this is a chain of members and calls, so that an `await` before it applies to the whole. */
function isOperand(code: string): boolean {
  let outline = blanked(code).replace(/^new\s+/, '');
  for (let before = ''; before !== outline; ) {
    before = outline;
    outline = outline.replace(/\([^()]*\)|\[[^[\]]*\]/g, '_');
  }
  return /^(?:[\p{ID_Continue}$#.]|\?\.|\s+\.)+$/u.test(outline) && !awaits(code);
}

/** What awaiting would give, if that is known already. */
async function settledValue(inspector: Inspector, value: Remote): Promise<Remote> {
  if (!value.objectId || value.type === 'symbol') return value;
  const { result, internalProperties = [] } = await ownProperties(inspector, value, {
    ownProperties: false,
    nonIndexedPropertiesOnly: true,
  });
  if (value.subtype !== 'promise') {
    if (value.subtype !== 'proxy' && !result.some(({ name }) => name === 'then')) return value;
    throw new Failure('wrong-state', `${CANT_WAIT} Continue, and enter it again.`);
  }
  const slot = (name: string): Remote | undefined => internalProperties.find((it) => it.name === name)?.value;
  const [state, outcome] = [slot('[[PromiseState]]')?.value, slot('[[PromiseResult]]')];
  if (state === 'pending' || !outcome) {
    throw new Failure('wrong-state', `The promise is still pending. ${CANT_WAIT} It goes on when you continue.`);
  }
  if (state === 'fulfilled') return outcome;
  const isError = outcome.subtype === 'error';
  throw new Failure('request-failed', isError ? thrownText(outcome) : previewOf(await withPreview(inspector, outcome)));
}

async function awaitWhilePaused(inspector: Inspector, frame: Frame | undefined, code: string): Promise<Remote> {
  const [, declaration = '', operand = ''] = ONE_AWAIT.exec(code) ?? [];
  if (!isOperand(operand)) {
    throw new Failure('wrong-state', `${CANT_WAIT} "await promise" by itself reads a promise that has settled.`);
  }
  const promise = await evaluateIn(inspector, frame, operand, MANNER);
  // Awaiting handles a rejection, which would otherwise end the program when it continues.
  const call = { objectId: promise.objectId, silent: true };
  if (promise.subtype === 'promise') {
    const functionDeclaration = 'function () { Promise.prototype.then.call(this, undefined, () => {}); }';
    await inspector.send('Runtime.callFunctionOn', { ...call, functionDeclaration });
  }
  const value = await settledValue(inspector, promise);
  if (!declaration.trim()) return value;
  const holder = await evaluateIn(inspector, frame, 'globalThis', MANNER);
  return callOn(inspector, holder, `(__value) => { ${keepingDeclarations(`${declaration} __value`)} }`, [
    asArgument(value),
  ]);
}

/** Evaluates what was typed into the console, where `await` and declarations work. */
export async function evaluateTyped(
  inspector: Inspector,
  frame: Frame | undefined,
  code: string,
  paused: boolean,
): Promise<Remote> {
  const waits = typeof code === 'string' && awaits(code);
  if (waits && paused) return awaitWhilePaused(inspector, frame, code);
  // The copies of an ended function's scopes take only expressions.
  const kept = frame?.unwound || typeof code !== 'string' ? code : keepingDeclarations(code);
  return evaluateIn(inspector, frame, kept, { ...MANNER, ...(waits && { replMode: true }) });
}
