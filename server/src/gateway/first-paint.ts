import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

export interface FirstPaint {
  /** Goes into `#app`, after the first answers. The shell clears it away. */
  html: string;
  /** The source by which a content security policy allows its script, and no other. */
  source: string;
}

/** What shows the file before the page has fetched anything. */
export async function readFirstPaint(clientFolder: string): Promise<FirstPaint> {
  const built = await readFile(join(clientFolder, 'first-paint.json'), 'utf8');
  const { script, style } = JSON.parse(built) as { script: string; style: string };
  return {
    html: `<style>${style}</style><script>${script}</script>`,
    source: `'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  };
}
