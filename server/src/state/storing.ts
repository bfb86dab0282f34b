import { access, constants } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type ErrorCode, Failure, messageOf, systemCode } from '#shared/errors.ts';

const FULL = ['disk-full', 'its disk is full'] as const;
const DENIED = ['read-only', 'the system denies access'] as const;
const NO_FOLDER = ['internal', 'a file is in the place of a folder'] as const;

const causes: Record<string, readonly [ErrorCode, string]> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EROFS: ['read-only', 'it is read-only'],
  EACCES: DENIED,
  EPERM: DENIED,
  EEXIST: NO_FOLDER,
  ENOTDIR: NO_FOLDER,
  EISDIR: ['internal', 'a folder is in the place of a file'],
};

/** Node says ENOENT when it can't make a folder's parents, whatever the reason. The nearest one that exists tells. */
async function refusalAbove(path: string): Promise<string | undefined> {
  const code = await access(path, constants.W_OK).then(() => undefined, systemCode);
  return code === 'ENOENT' && dirname(path) !== path ? refusalAbove(dirname(path)) : code;
}

/** Does work on `path` in the state directory. A failure blames that, and not the user's file that it was for. */
export async function storing<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Failure) throw error;
    const found = systemCode(error) === 'ENOENT' ? await refusalAbove(path) : systemCode(error);
    const [code, cause] = causes[found ?? ''] ?? ['internal', messageOf(error)];
    throw new Failure(code, `The state directory can't be used: ${cause}, at ${path}.`);
  }
}
