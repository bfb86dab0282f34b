import * as monaco from 'monaco-editor';
import type { Range } from 'vscode-languageclient';

/** LSP counts from 0, and Monaco from 1. */
export function rangeOf({ start, end }: Range): monaco.Range {
  return new monaco.Range(start.line + 1, start.character + 1, end.line + 1, end.character + 1);
}
