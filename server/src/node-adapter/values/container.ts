import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Protocol } from 'devtools-protocol';
import type { Remote } from '../inspector/remote.ts';

export type Page = Pick<Dap.VariablesArguments, 'filter' | 'start' | 'count' | 'format'>;

/** A row of the tree: a value in the program, or text of ours that may open onto further rows. */
export type Row = { name: string; evaluateName?: string | undefined; hint?: Dap.VariablePresentationHint } & (
  | { value: Remote; label?: string | undefined }
  | { text: string; inside?: Container }
);

/** Whatever a `variablesReference` stands for. */
export interface Container {
  rows(page: Page): Promise<Row[]>;
  /** Where the value is defined, if it is a function. */
  location?(): Promise<Protocol.Debugger.Location | undefined>;
  /** Gives the value that the row has afterwards. */
  assign?(name: string, value: Remote): Promise<Remote>;
}
