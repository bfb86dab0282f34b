import { writeFileSync } from 'node:fs';

/**
 * Builds the styles and the script that a gateway writes into its owner's page. Call it after the page's build.
 * @returns {Promise<void>}
 */
export async function buildFirstPaint() {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: ['client/src/shell/first-paint/main.ts'],
    outfile: 'first-paint.js',
    bundle: true,
    minify: true,
    write: false,
    loader: { '.svg': 'dataurl' },
  });
  const [script, style] = ['.js', '.css'].map((end) => outputFiles.find(({ path }) => path.endsWith(end))?.text);
  writeFileSync('dist/client/first-paint.json', JSON.stringify({ script, style }));
}
