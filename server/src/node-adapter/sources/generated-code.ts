/**
 * Statements that esbuild, and so tsx, adds among the user's own. A map says only where mapped code begins, so each
 * of these would seem to belong to the line before it.
 */
const STATEMENTS = new RegExp(
  [
    /var [\w$]+_exports ?= ?\{\};/,
    /__export\([\w$]+, ?\{[^}]*\}\);/,
    /module\.exports ?= ?__toCommonJS\([\w$]+\);/,
    /static ?\{\s*__name\(this, ?"[^"]*"\);?\s*\}/,
    /__name\([\w$]+, ?"[^"]*"\);?/,
    /0 ?&& ?\(module\.exports ?= ?\{[^}]*\}\);/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

const VARIABLES =
  /^(__(create|defProps?|getOwnProp\w+|getProtoOf|hasOwnProp|name|export|reExport|copyProps|toESM|toCommonJS|defNormalProp|publicField|decorateClass|knownSymbol|typeError|using|callDispose|createBinding|setModuleDefault|import(Star|Default)|awaiter|generator)|[\w$]+_exports|import_meta)$/;

/** Whether a variable of a source-mapped script is the compiler's. */
export function isGeneratedVariable(name: string): boolean {
  return VARIABLES.test(name);
}

/** The ranges of a script's code that are statements which the compiler added. */
export function findGeneratedStatements(code: string): [start: number, end: number][] {
  return [...code.matchAll(STATEMENTS)].map(({ index, 0: text }) => [index, index + text.length]);
}
