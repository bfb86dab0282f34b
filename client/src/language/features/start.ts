import type { Middleware } from 'vscode-languageclient/browser.js';
import type { Documents } from '../../editor/monaco/documents.ts';
import { withdraw } from '../../problems/store.ts';
import type { RunningServer } from '../running.ts';
import { offerCallHierarchy } from './calls.ts';
import { ownCapabilities, registerClientCommands } from './client-commands.ts';
import { finishAskedCodeActions } from './code-actions.ts';
import { followSettingsMarkers, reportDiagnostics } from './findings.ts';
import { guardLinks } from './links.ts';
import { showTags } from './markup.ts';
import { adjustNavigation } from './navigation.ts';
import { showEditorNotices } from './notices.ts';
import { feedOutline } from './outline.ts';
import { followRenames } from './renames.ts';
import { acceptEdits, refuseStale } from './server-edits.ts';
import { finishSuggestionDetails } from './suggestions.ts';
import { type ApplySteps, takeOverEdits } from './workspace-edits.ts';

let applying: Promise<ApplySteps>;

/** Runs once, when Monaco's services have started. */
export function startFeatures(documents: Documents): void {
  applying = takeOverEdits(documents);
  followRenames(documents, applying);
  followSettingsMarkers();
  registerClientCommands();
  offerCallHierarchy();
  finishAskedCodeActions();
  finishSuggestionDetails();
  void Promise.all([guardLinks(), adjustNavigation(), showEditorNotices(), feedOutline()]);
}

/** What every language client is made with. */
export function featureMiddleware(server: () => RunningServer): Middleware {
  return {
    async sendRequest(type, params, token, next) {
      const answer = await next(type, params, token);
      const method = typeof type === 'string' ? type : type.method;
      if (/hover|completion|signatureHelp|inlayHint/.test(method)) showTags(answer);
      refuseStale(method, answer);
      return answer;
    },
    handleDiagnostics(uri, diagnostics, next) {
      if (server().ended.aborted) return;
      reportDiagnostics(server(), uri, diagnostics);
      next(uri, diagnostics);
    },
  };
}

/** Runs for each server before its client starts. */
export function attachFeatures(server: RunningServer): void {
  server.client.registerFeature(ownCapabilities);
  acceptEdits(server, applying);
  server.ended.addEventListener('abort', () => withdraw(server));
}
