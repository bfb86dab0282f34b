import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isRecord } from '../config/jsonc.ts';

const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

export function workspaceFolders(folder: string): { uri: string; name: string }[] {
  return [{ uri: pathToFileURL(folder).href, name: basename(folder) }];
}

/** A page's `initialize`, with the server's place and with what the gateway does on the page's behalf. */
export function initializeParams(given: unknown, folder: string, initializationOptions: unknown): object {
  const params = recordOf(given);
  const capabilities = recordOf(params.capabilities);
  const workspace = {
    ...recordOf(capabilities.workspace),
    configuration: true,
    workspaceFolders: true,
    didChangeConfiguration: { dynamicRegistration: true },
    didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true },
  };
  return {
    ...params,
    processId: process.pid,
    rootPath: folder,
    rootUri: pathToFileURL(folder).href,
    workspaceFolders: workspaceFolders(folder),
    initializationOptions: initializationOptions ?? params.initializationOptions,
    capabilities: { ...capabilities, workspace },
  };
}
