import {
  CodeActionModel,
  type CodeActionsState,
} from '@codingame/monaco-vscode-api/vscode/vs/editor/contrib/codeAction/browser/codeActionModel';
import type * as monaco from 'monaco-editor';

type State = CodeActionsState.State;

/** What this needs of Monaco's class, which declares neither. */
interface Internals {
  _editor: monaco.editor.ICodeEditor;
  setState(state: State, skipNotify?: boolean): void;
}

/** `CodeActionTriggerType.Invoke`. */
const BY_THE_USER = 1;

/** Far more searches than start while a menu is open. */
const MOST_SPARED = 50;
const spared: (() => void)[] = [];

/**
 * Monaco lets go of a list of actions once its next search has ended, though one of them may be in a menu or on its way
 * to the server. That one would then do nothing, or fail with "command not found".
 */
function spare(actions: { allActions: readonly unknown[]; dispose(): void }): void {
  if (actions.allActions.length === 0) return;
  const dispose = actions.dispose.bind(actions);
  actions.dispose = () => {
    if (!spared.includes(dispose) && spared.push(dispose) > MOST_SPARED) spared.shift()?.();
  };
}

const placeIn = (editor: monaco.editor.ICodeEditor): string =>
  `${editor.getModel()?.id} ${editor.getModel()?.getVersionId()} ${editor.getSelection()}`;

/**
 * Monaco cancels the code actions that the user asked for when its own search for the light bulb starts, as it does
 * whenever diagnostics arrive, and then says that there are none. With a slow server that is most of the time.
 */
export function finishAskedCodeActions(): void {
  const prototype = CodeActionModel.prototype as unknown as Internals;
  const { setState } = prototype;
  const waiting = new WeakMap<Internals, { place: string }>();
  prototype.setState = function (this: Internals, state, skipNotify) {
    const triggered = 'trigger' in state ? state : undefined;
    const place = placeIn(this._editor);
    triggered?.actions.then(spare, () => {});
    if (triggered?.trigger.type === BY_THE_USER) {
      const asked = { place };
      const done = (): unknown => waiting.get(this) === asked && waiting.delete(this);
      waiting.set(this, asked);
      triggered.actions.then(done, done);
    } else if (waiting.get(this)?.place === place) {
      triggered?.cancel();
      return;
    }
    setState.call(this, state, skipNotify);
  };
}
