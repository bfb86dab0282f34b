const anyOf = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|');

/**
 * Statements that compilers add among the user's own. A map says only where mapped code begins, so each of these
 * would seem to belong to the line before it, or to a declaration that doesn't run.
 */
const STATEMENTS = new RegExp(
  anyOf([
    // esbuild, and so tsx
    /var [\w$]+_exports ?= ?\{\};/,
    /__export\([\w$]+, ?\{[^}]*\}\);/,
    /module\.exports ?= ?__toCommonJS\([\w$]+\);/,
    /static ?\{\s*__name\(this, ?"[^"]*"\);?\s*\}/,
    /__name\([\w$]+, ?"[^"]*"\);?/,
    /0 ?&& ?\(module\.exports ?= ?\{[^}]*\}\);/,
    /var [\w$]+ = __(?:esm|commonJS)\(\{/,
    // The same when minified. A module that is run on demand has its variables declared outside it.
    /var (?<all>[\w$]+)=\{\};[\w$]+\(\k<all>,\{(?:[\w$]+:\(\)=>[\w$]+,?)+\}\);/,
    /\bvar (?:[\w$]+,)+[\w$]+=[\w$]+\((?:async)?\(\)=>\{/,
    /\bvar (?:[\w$]+, ?)*[\w$]+;/,
    // tsc and Babel
    /Object\.defineProperty\(exports, "__esModule", \{\s*value: true\s*\}\);/,
    /^(?:exports\.[\w$]+ = )+void 0;/,
    /^exports\.(?<name>[\w$]+) = \k<name>;/,
    /switch \(_\w+\.label\) \{/,
    // Vite
    /__vite_ssr_exportName__\("[^"]*", \(\) => \{ try \{ return [^}]*\} catch \{\} \}\);/,
    /Object\.defineProperty\(__vite_ssr_exports__, "[^"]*", \{.*?\}\s*\}\);/,
  ]),
  'gm',
);

const VARIABLES = new RegExp(
  `^(?:${anyOf([
    /__(create|defProps?|getOwnProp\w+|getProtoOf|hasOwnProp|name|export|reExport|copyProps|toESM|toCommonJS)/,
    /__(defNormalProp|publicField|decorateClass|knownSymbol|typeError|using|callDispose|commonJS|esm|require)/,
    /__(async|asyncGenerator|await|forAwait|yieldStar|spreadValues|spreadProps|objRest|propIsEnum|private[A-Z]\w+)/,
    /__(createBinding|setModuleDefault|import(Star|Default)|exportStar|awaiter|generator|asyncValues|assign|rest)/,
    /__(extends|decorate|metadata|param|esDecorate|runInitializers|spreadArray|values|read|classPrivateField\w+)/,
    /__vite_ssr_(import|dynamic_import|import_meta|exports|exportAll|exportName)__/,
    /_interopRequire(Default|Wildcard)|_getJestObj|_asyncToGenerator|asyncGeneratorStep/,
    /[\w$]+_exports|import_meta/,
  ])})$`,
);

/**
 * The call by which tsc and esbuild run the body of an async function as a generator, or tsc a generator as a state
 * machine. It ends at the body's parameters. The helper is known by its arguments, since a minifier renames it.
 */
const RECEIVER = '(?:this|_this|void 0|null)';
const STATE_MACHINE = String.raw`__generator\)?\(this, function `;
const BODY_CALL = anyOf([
  new RegExp(
    String.raw`[\w$.]+\)?\(${RECEIVER}, ?(?:null|void 0|arguments|\[[^\]]*\]), ?(?:void 0, ?function ?\*?|function ?\*) ?`,
  ),
  new RegExp(String.raw`(?:[\w$]+\.)?${STATE_MACHINE}`),
]);
const BEFORE_BODY = new RegExp(String.raw`(?:\{(?:\s*var [^;]*;)*\s*return |=> ?)(?:\(0, ?)?(?:${BODY_CALL})$`);
const CALLS_BODY = new RegExp(`^(?:${BODY_CALL})`);
const WRAPPER = new RegExp(
  String.raw`^(?:async ?)?(?:\([^()]*\)|[\w$]+) ?(?:(?:=> ?)?\{(?:\s*var [^;]*;)*\s*return |=> ?)(?:\(0, ?)?(?:${BODY_CALL})\([^)]*\) ?\{`,
);

/** Whether a variable of a source-mapped script is the compiler's. */
export function isGeneratedVariable(name: string): boolean {
  return VARIABLES.test(name);
}

/** The ranges of a script's code that are statements which the compiler added. */
export function findGeneratedStatements(code: string): [start: number, end: number][] {
  return [...code.matchAll(STATEMENTS)].map(({ index, 0: text }) => [index, index + text.length]);
}

/** If the function whose parameters begin `code` only hands its body to a helper: the offset of that body's inside. */
export function wrappedBody(code: string): number | undefined {
  return WRAPPER.exec(code)?.[0].length;
}

/** Whether `code` begins with a wrapper's call of its helper. */
export function callsBody(code: string): boolean {
  return CALLS_BODY.test(code);
}

/** For the code before such a body's parameters: where in it the wrapper's own parameters have ended. */
export function wrapperBefore(code: string): number | undefined {
  return BEFORE_BODY.exec(code)?.index;
}

/** Whether the function after `code` is a state machine, which returns at each `await` and is called again. */
export function precedesStateMachine(code: string): boolean {
  return new RegExp(`${STATE_MACHINE}$`).test(code);
}
