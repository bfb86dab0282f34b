// Source code, as people write it and as compilers do.
import { follow, statementOf } from '#shared/debug/following.ts';
import { editsBetween } from '#shared/text/edits.ts';
import { restoreLineEnds } from '#shared/text/line-ends.ts';
import { linesOf } from '#shared/text/lines.ts';
import { expressionAt, placeNames } from '../client/src/debug/values/source-words.ts';
import { findFunctionAround, findName } from '../server/src/node-adapter/sources/function-names.ts';
import { findGeneratedStatements, wrappedBody } from '../server/src/node-adapter/sources/generated-code.ts';
import { readSourceOptions } from '../server/src/node-adapter/sources/options.ts';
import { Origins } from '../server/src/node-adapter/sources/origins.ts';
import { SourceMap } from '../server/src/node-adapter/sources/source-map.ts';
import type { Target } from './trial.ts';

const WRITTEN = 'def f(a):\r\n    b = a.c[0]->d + f"{a}" # e\n    /* g */ return b;\n';
const GENERATED = [
  'var a_exports = {};\n__export(a_exports, { f: () => f });\nvar a, b;\nexports.a = exports.b = void 0;\n__name(f, "f");',
  '(a) { var b; return __awaiter(this, void 0, void 0, function* () { if (a) { g(); } }); }',
  'class A { constructor(a) { this.f = async function (b) { return b; }; } }',
];
const origins = new Origins(readSourceOptions());

export const code: Record<string, Target> = {
  'names in a line': {
    seeds: [WRITTEN],
    parse(text) {
      const lines = linesOf(text);
      return [expressionAt(text, 20), placeNames((line) => lines[line - 1] ?? '', lines.length, new Set(['a']), text)];
    },
  },
  'following breakpoints': {
    seeds: [WRITTEN],
    parse: (text) => [statementOf(text), follow(linesOf(WRITTEN), linesOf(text))({ line: 2, column: 9 })],
  },
  'differences of text': {
    seeds: [WRITTEN],
    parse: (text) => [editsBetween(WRITTEN, text), restoreLineEnds(text, WRITTEN)],
  },
  'generated statements': { seeds: GENERATED, parse: (text) => [findGeneratedStatements(text), wrappedBody(text)] },
  'names of functions': {
    seeds: GENERATED,
    parse: (text) => [findName(text, text.lastIndexOf('('), 'A'), findFunctionAround(text, text.length, '*')],
  },
  'source maps': {
    seeds: [
      '{"version":3,"sourceRoot":"a","sources":["webpack://a/./b.ts"],"names":["c"],"mappings":"AAAA,CAACA;AACD"}',
    ],
    parse: (text) => SourceMap.load(`data:application/json,${text}`, '/a/b.js', origins),
  },
};
