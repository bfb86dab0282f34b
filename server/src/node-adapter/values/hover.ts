import { messageOf } from '#shared/errors.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { asArgument, callOn, type Remote } from '../inspector/remote.ts';
import type { Frame } from '../target/frames.ts';
import { evaluateIn } from './expression.ts';
import { isIdentifier } from './preview.ts';
import { exportsOf } from './properties.ts';
import type { Renames } from './renames.ts';

/**
 * Evaluates without side effects. V8 takes reading an export of a module for one, so a chain of names that it has
 * refused is followed again, link by link.
 */
export async function evaluateHover(
  inspector: Inspector,
  frame: Frame | undefined,
  expression: string,
  renames: Renames,
  objectGroup: string,
): Promise<Remote> {
  const harmless = { objectGroup, throwOnSideEffect: true };
  try {
    return await evaluateIn(inspector, frame, renames.translate(expression), harmless);
  } catch (refusal) {
    if (!messageOf(refusal).includes('side-effect')) throw refusal;
    const [root = '', ...members] = expression.trim().split('.');
    if (![root, ...members].every(isIdentifier)) throw refusal;
    // Whatever stands between an imported name and its value is the compiler's.
    const imported = !!renames.meaning(root)?.member;
    let value = await evaluateIn(inspector, frame, renames.translate(root), imported ? { objectGroup } : harmless);
    for (const member of members) {
      const owner = (await exportsOf(inspector, value)) ?? value;
      const anyObject = owner.objectId ? owner : await evaluateIn(inspector, frame, '({})', { objectGroup });
      value = await callOn(inspector, anyObject, `(owner) => owner.${member}`, [asArgument(owner)], harmless);
    }
    return value;
  }
}
