import type { Middleware } from 'vscode-languageclient/browser.js';
import type { Documents } from '../../editor/monaco/documents.ts';
import type { RunningServer } from '../running.ts';

/** Runs once, when Monaco's services have started. */
export function startFeatures(_documents: Documents): void {}

/** What every language client is made with. */
export function featureMiddleware(_server: () => RunningServer): Middleware {
  return {};
}

/** Runs for each server before its client starts. */
export function attachFeatures(_server: RunningServer): void {}
