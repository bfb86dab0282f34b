import type { ComponentProps, JSX } from 'preact';
import { Hint } from '../../shell/sections.tsx';
import type { ShownStop } from '../stop.ts';
import { setExpanded, variableValues } from './store.ts';
import { ValueTree } from './value-tree.tsx';

type Props = { stop: ShownStop } & Pick<ComponentProps<typeof ValueTree>, 'adjust'>;

export function VariableTree({ stop, ...rest }: Props): JSX.Element {
  const values = variableValues.value;
  if (values.rows.length === 0) return <Hint>This frame has no variables.</Hint>;
  return <ValueTree label="Variables" {...values} stop={stop} load={stop.load} setOpen={setExpanded} {...rest} />;
}
