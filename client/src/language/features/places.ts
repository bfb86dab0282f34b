import { type Position as CodePosition, type TextDocument, Uri, workspace } from 'vscode';
import type { Position } from '../../editor/tabs.ts';
import { pathOfUri } from '../../shell/workspace.ts';

/** Both count UTF-16 units, as every server is told to. */
export function positionOf({ line, character }: Pick<CodePosition, 'line' | 'character'>): Position {
  return { line: line + 1, column: character + 1 };
}

export function documentAt(path: string): TextDocument | undefined {
  return workspace.textDocuments.find(({ uri }) => uri.scheme === 'file' && pathOfUri(uri) === path);
}

export function uriOf(path: string): string {
  return Uri.file(path).toString();
}
