export const NAMES = /(?<![\p{ID_Continue}$#])[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

const TEXT = [
  /\/\/.*|\/\*[\s\S]*?\*\//,
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/,
  // A slash begins a regular expression where no operand has just ended.
  /(?<=(?:^|[(,=:[!&|?{;>])\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\[\n])+\/[a-z]*/,
]
  .map(({ source }) => source)
  .join('|');
const TEMPLATE_PART = /(?:\\.|\$(?!\{)|[^`\\$])*(`|\$\{|$)/sy;

/** The same code with its strings, comments and regular expressions overwritten by zeros, and templates by brackets. */
export function blanked(code: string): string {
  const token = new RegExp(`${TEXT}|[^]`, 'y');
  /** For each open brace, whether it is a template's. */
  const braces: boolean[] = [];
  let out = '';
  while (out.length < code.length) {
    token.lastIndex = out.length;
    const text = token.exec(code)?.[0] ?? ' ';
    if (text === '{') braces.push(false);
    if (text === '`' || (text === '}' && braces.pop())) {
      TEMPLATE_PART.lastIndex = out.length + 1;
      const [part = '', end] = TEMPLATE_PART.exec(code) ?? [];
      if (end === '${') braces.push(true);
      out += (text === '}' ? ')' : '0') + (end === '${' ? `${'0'.repeat(part.length - 1)}(` : '0'.repeat(part.length));
    } else out += text.length === 1 ? text : (/^\/[/*]/.test(text) ? ' ' : '0').repeat(text.length);
  }
  return out;
}

/** The bracket that is open at the end of `outline`. */
function openBracket(outline: string): string | undefined {
  for (let at = outline.length - 1, depth = 0; at >= 0; at--) {
    const character = outline.charAt(at);
    if (')]}'.includes(character)) depth++;
    else if ('([{'.includes(character) && depth-- === 0) return character;
  }
  return undefined;
}

/** Replaces the variables in an expression, and leaves members, keys and text alone. */
export function renameVariables(code: string, generatedOf: (name: string) => string | undefined): string {
  const outline = blanked(code);
  const uses = [...outline.matchAll(NAMES)].flatMap(({ 0: name, index }) => {
    const [before, after] = [outline.slice(0, index).trimEnd(), outline.slice(index + name.length).trimStart()];
    const startsEntry = /[{,]$/.test(before) && openBracket(before) === '{';
    if (/(?<!\.\.)\.$/.test(before) || (startsEntry && after.startsWith(':'))) return [];
    return [{ name, index, shorthand: startsEntry && /^[,}]/.test(after), generated: generatedOf(name) }];
  });
  // As the `e` of `list.map((e) => e + total)` would, where `total` has become `e`.
  const captures = new Set(uses.map(({ name, generated }) => generated !== name && generated));
  return uses.reduceRight((text, { name, index, shorthand, generated }) => {
    const next = generated ?? (captures.has(name) ? `${name}$` : name);
    if (next === name) return text;
    return `${text.slice(0, index)}${shorthand ? `${name}: ` : ''}${next}${text.slice(index + name.length)}`;
  }, code);
}
