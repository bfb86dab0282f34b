import { effect } from '@preact/signals';
import type { CodeEditor } from '../../editor/monaco/editor.ts';
import { type Command, isEnabled, runCommand } from '../../shell/commands.ts';
import { embedded } from '../../shell/embedded.ts';
import { debugCommands } from '../commands.ts';
import { expressionAt } from '../values/source-words.ts';
import { setWatches, watches } from '../values/store.ts';

function watchSelection(editor: CodeEditor): Promise<void> | undefined {
  const selection = editor.getSelection();
  const model = editor.getModel();
  if (!selection || !model) return undefined;
  const underCursor = expressionAt(
    model.getLineContent(selection.startLineNumber),
    selection.startColumn - 1,
  )?.expression;
  const expression = model.getValueInRange(selection).trim() || underCursor;
  return expression ? setWatches([...watches.peek(), expression]) : undefined;
}

/** Puts the commands that act at the cursor into the editor's own menu. */
export function addEditorActions(editor: CodeEditor): void {
  const { runToCursor, jumpToCursor, stepIntoTarget, inlineBreakpoint } = debugCommands;
  const commands: Command[] = [
    runToCursor,
    jumpToCursor,
    stepIntoTarget,
    inlineBreakpoint,
    { title: 'Add to Watch', enabled: () => !embedded, run: () => watchSelection(editor) },
  ];
  for (const [index, command] of commands.entries()) {
    const id = `stillpointAction${index}`;
    const offered = editor.createContextKey<boolean>(id, false);
    effect(() => offered.set(isEnabled(command)));
    editor.addAction({
      id,
      label: command.title,
      precondition: id,
      contextMenuGroupId: 'debug',
      contextMenuOrder: index,
      run: () => runCommand(command),
    });
  }
}
