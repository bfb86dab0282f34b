import { CancellationToken } from '@codingame/monaco-vscode-api/vscode/vs/base/common/cancellation';
import { CompletionItem } from '@codingame/monaco-vscode-api/vscode/vs/editor/contrib/suggest/browser/suggest';

/**
 * Monaco cancels the request for a suggestion's details as its list closes, though the suggestion that was just taken
 * waits for that very answer, which brings its import.
 */
export function finishSuggestionDetails(): void {
  const { resolve } = CompletionItem.prototype;
  CompletionItem.prototype.resolve = function (this: CompletionItem) {
    return resolve.call(this, CancellationToken.None);
  };
}
