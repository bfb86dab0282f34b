// Monaco's enums come as functions that fill an object. Each is compiled and run at the start, used or not.

const ENUM = /^var (\w+);\n\(function \(\1\) \{\n((?: {4}\1\[.*;\n)+)\}\)\(\1 \|\| \(\1 = \{\}\)\);$/gm;
const MEMBER = /^ {4}\w+\[(?:\w+\[("\w+")\] = (-?\d+)\] = \1|("\w+")\] = ("[^"\\]*"));$/;

/**
 * Writes each enum of plain numbers and strings as a literal, which the bundler can drop.
 * @param {string} code
 * @returns {string}
 */
export function enumsAsLiterals(code) {
  return code.replace(ENUM, (whole, name, /** @type {string} */ body) => {
    const fields = [];
    for (const line of body.trimEnd().split('\n')) {
      const [matched, numbered, number, named, text] = MEMBER.exec(line) ?? [];
      if (!matched) return whole;
      fields.push(numbered ? `${numbered}: ${number}, "${number}": ${numbered}` : `${named}: ${text}`);
    }
    return `var ${name} = { ${fields.join(', ')} };`;
  });
}

/** @returns {import('vite').Plugin} */
export function plainEnums() {
  return {
    name: 'plain-enums',
    apply: 'build',
    transform: {
      filter: { id: /\/vscode\/src\/vs\/.*\.js$/, code: /^var \w+;$/m },
      handler: (code) => enumsAsLiterals(code),
    },
  };
}
