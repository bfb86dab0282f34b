import { type Edit, findNodeAtLocation, getNodeValue, modify, type ParseError, parseTree } from 'jsonc-parser';
import { Failure } from '#shared/errors.ts';
import type { Launch } from '#shared/presets.ts';

/** The edit that puts a configuration first in `launch.json`, under a name that is free, and changes nothing else. */
export function insertion(text: string, launch: Launch): { edits: Edit[]; name: string } {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const list = root && findNodeAtLocation(root, ['configurations']);
  if (list ? list.type !== 'array' : errors.length > 0 || (root && root.type !== 'object'))
    throw new Failure('bad-request', 'launch.json has no list of "configurations" to add to. Mend it first.');

  const others = [list, root && findNodeAtLocation(root, ['compounds'])].flatMap((node) => node?.children ?? []);
  const taken = others.map((node) => getNodeValue(node)?.name);
  let { name } = launch;
  for (let count = 2; taken.includes(name); count++) name = `${launch.name} ${count}`;
  const { name: _, ...rest } = launch;
  const entry = { name, ...rest };

  const eol = text.includes('\r\n') ? '\r\n' : '\n';
  const unit = /^([ \t]+)"/m.exec(text)?.[1] ?? '  ';
  if (!list) {
    const formattingOptions = { eol, insertSpaces: !unit.includes('\t'), tabSize: unit.length };
    return { name, edits: modify(text, ['configurations'], [entry], { formattingOptions }) };
  }
  const inner = eol + unit + unit;
  const written = inner + JSON.stringify(entry, null, unit).replaceAll('\n', inner);
  // A comment on the bracket's line stays there.
  const [comment = ''] = /^[ \t]*\/\/.*/.exec(text.slice(list.offset + 1)) ?? [];
  const after = list.children?.length ? ',' : list.length === 2 ? eol + unit : '';
  return { name, edits: [{ offset: list.offset + 1 + comment.length, length: 0, content: written + after }] };
}
