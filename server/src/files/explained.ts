import { Failure, messageOf, systemCode } from '#shared/errors.ts';

/** Turns a system error about `path` into one that names the cause. */
export async function explained<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Failure) throw error;
    const code = systemCode(error);
    if (code === 'ENOENT' || code === 'ENOTDIR') throw new Failure('not-found', `${path} does not exist.`);
    if (code === 'EACCES' || code === 'EPERM' || code === 'EROFS') {
      throw new Failure('read-only', `The system denies access to ${path} (${code}).`);
    }
    if (code === 'EEXIST' || code === 'ENOTEMPTY') throw new Failure('exists', `${path} already exists.`);
    if (code === 'ENAMETOOLONG') throw new Failure('bad-request', `The name of ${path} is too long.`);
    if (code === 'ENOSPC' || code === 'EDQUOT')
      throw new Failure('disk-full', `The disk is full, so ${path} was not written.`);
    throw new Failure('internal', `${path}: ${messageOf(error)}`);
  }
}
