import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkout } from '../support/processes.ts';

/** Ways to have a browser, or Monaco, parse a text as markup or as code. */
const PARSING =
  /([iI]nner|outer|insertAdjacent|set|parse)HTML|document\.write|srcdoc|DOMParser|createContextualFragment|supportHtml|isTrusted:|\beval\(|\bFunction\(/;

const parsingIn = (text) => text.split('\n').filter((line) => PARSING.test(line));

test("the page's code has no way to parse a text as markup", () => {
  const sources = ['client/src', 'shared/src'].flatMap((folder) =>
    readdirSync(checkout + folder, { recursive: true })
      .filter((name) => /(?<!\.test)\.tsx?$/.test(name))
      .map((name) => `${folder}/${name}`),
  );
  expect(sources.length).toBeGreaterThan(200);
  const found = (path) => parsingIn(readFileSync(checkout + path, 'utf8')).map((line) => `${path}: ${line.trim()}`);
  expect(sources.flatMap(found)).toEqual([]);
  expect(parsingIn('row.innerHTML = name;\n<p dangerouslySetInnerHTML={html} />\nrow.append(name);')).toHaveLength(2);
});
