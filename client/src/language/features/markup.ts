// Monaco drops HTML from a server's Markdown, and with it such words as `Vec<T>` and `<div>`. Escaped, they show.

/** Fenced and indented code, code spans, escapes, autolinks and link targets, or else a bracket that may open a tag. */
const PIECE =
  /^[ \t>]*(`{3,}(?!`)|~{3,}(?!~))[^`\n]*\n[\s\S]*?(?:^[ \t>]*\1|(?![\s\S]))|^(?: {4}|\t).*|(?<!`)(`+)[^`](?:[\s\S]*?[^`])??\2(?!`)|\\.|<[a-z]+:\/\/[^\s<>]*>|\]\(<|<(?=[a-z/!?])/gim;

/** The fields of an answer that are documentation, or lead to it. */
const HOLDERS = ['contents', 'documentation', 'tooltip', 'items', 'signatures', 'parameters', 'label'];

export function withTagsAsText(markdown: string): string {
  return markdown.replace(PIECE, (piece) => (piece === '<' ? '\\<' : piece));
}

/** Changes, in place, the documentation in an answer: a hover, completions, signatures or inlay hints. */
export function showTags(answer: unknown): void {
  if (typeof answer !== 'object' || answer === null) return;
  const fields = answer as Record<string, unknown>;
  if (Array.isArray(answer)) answer.forEach(showTags);
  else if (fields.kind === 'markdown' && typeof fields.value === 'string') fields.value = withTagsAsText(fields.value);
  else for (const key of HOLDERS) showTags(fields[key]);
  // In a hover, unlike elsewhere, a bare string is Markdown.
  const marked = (part: unknown): unknown => (typeof part === 'string' ? withTagsAsText(part) : part);
  if (fields.contents)
    fields.contents = Array.isArray(fields.contents) ? fields.contents.map(marked) : marked(fields.contents);
}
