import { Failure } from '#shared/errors.ts';

export async function copyText(text: string): Promise<void> {
  if (!navigator.clipboard)
    throw new Failure('unsupported', 'The browser allows copying only on localhost or over HTTPS.');
  await navigator.clipboard.writeText(text);
}
