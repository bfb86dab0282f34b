import { Failure } from '#shared/errors.ts';
import { AGENT } from '../inspector/agent.ts';
import type { Inspector } from '../inspector/inspector.ts';
import { ownProperties } from '../inspector/remote.ts';
import type { Container } from '../values/container.ts';
import { evaluateIn } from '../values/expression.ts';
import { type Moment, ObjectContainer, pagedSize } from '../values/objects.ts';
import { isIndex } from '../values/preview.ts';

/** As many calls as V8 itself remembers for a console, so that keeping their objects holds little more memory. */
export const KEPT_LOGS = 1000;
/** References from here on are logged lines, for which the adapter keeps nothing. */
const FIRST_REFERENCE = 2 ** 30;

export const referenceOfLog = (id: number): number => FIRST_REFERENCE + id;

/** The members of the object that a line logged, or if it logged several, a row for each. */
export function loggedContainer(inspector: Inspector, reference: number, moment: Moment): Container | undefined {
  if (!(reference > FIRST_REFERENCE)) return undefined;
  return {
    async rows(page) {
      const expression = `${AGENT}.logged?.get(${reference - FIRST_REFERENCE})`;
      const list = await evaluateIn(inspector, undefined, expression, { objectGroup: 'console' });
      if (!list.objectId) {
        throw new Failure('not-found', `Only the objects of the last ${KEPT_LOGS} logged lines are kept.`);
      }
      const { result } = await ownProperties(inspector, list);
      const rows = result.flatMap(({ name, value }) => (value && isIndex(name) ? [{ name, value }] : []));
      const only = rows.length === 1 ? rows[0]?.value : undefined;
      // An `output` event has no way to say that a collection comes in pages, but a row has.
      if (!only || pagedSize(only)) return rows;
      return new ObjectContainer({ inspector, object: only, path: undefined }, moment).rows(page);
    },
  };
}
