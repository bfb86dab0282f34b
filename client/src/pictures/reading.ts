// What a variable is, told from how adapters write it. DAP has no field for any of this.
import type { Dap } from '#shared/debug/dap.ts';

type Variable = Dap.Variable & {
  identity?: string | number;
  $__lldb_extensions?: { declaration?: { line?: number } };
};

const NOTHING = /^(null|None|nil|<nil>|nullptr|NULL)$/;
const STRING = /^(0x[\da-f]+ )?[a-zA-Z]?["'`]/;
/** Objects that read better as their text than as their insides. */
const ATOM =
  /^(Date|RegExp|datetime|date|time|timedelta|Decimal|Fraction|\w+Path|complex|range|bytes|time\.Time|(const )?void \*)$/;
const CODE = /^(function|method|module|Module|type|classmethod|staticmethod|builtin_function_or_method|ABCMeta)$/;
const BOOKKEEPING = /^((special|function|class|protected) variables|len\(\)|\[raw\]|\[\[.*\]\]|__\w+__|~r\d+|_vptr.*)$/;
const LIST =
  /^(\w*Array|list|tuple|deque|ndarray)$|^\[\d*\]|\[\d+\]$|^(const )?[\w:]*\b(vector|array|deque|Vec)<|^&?(mut )?\[/;

export function identityOf({ identity }: Variable): string | undefined {
  return identity === undefined ? undefined : `=${identity}`;
}

export function isPointer({ type = '' }: Variable): boolean {
  return /^[*&]|[*&]( ?const)?$|_ptr<|\bBox</.test(type.replace(/^[^:]+: /, ''));
}

export function isNull(variable: Variable): boolean {
  const { value, variablesReference } = variable;
  if (NOTHING.test(value)) return true;
  if (/^0x0+$/.test(value)) return isPointer(variable) || variablesReference > 0;
  return !variablesReference && !STRING.test(value) && /\snil( <nil>)?$/.test(value);
}

export function isUnreadable({ value }: Variable): boolean {
  return /^(<error|unreadable |\(unreadable)/.test(value);
}

function isCode({ type = '', value }: Variable): boolean {
  return CODE.test(type) || /^func\(/.test(type) || /^\[(Module\b|class )/.test(value);
}

/** Whether it has insides that are worth drawing and can be read without running code. */
export function isContainer(variable: Variable): boolean {
  const { variablesReference, presentationHint, value, type = '' } = variable;
  if (!(variablesReference > 0) || presentationHint?.lazy) return false;
  return !(STRING.test(value) || ATOM.test(type) || isCode(variable) || isNull(variable) || isUnreadable(variable));
}

export function indexOf({ name }: Variable): number | undefined {
  const digits = /^\[?(\d+)\]?$/.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** What the runtime or the adapter adds to the program's own data. */
export function isNoise(variable: Variable): boolean {
  const { name, presentationHint: hint } = variable;
  if (indexOf(variable) !== undefined) return false;
  return Boolean(hint?.lazy) || hint?.visibility === 'internal' || BOOKKEEPING.test(name) || isCode(variable);
}

/** The same, among a scope's variables. */
export function isScopeNoise({ name, value, type }: Variable): boolean {
  if (/^(require|module|exports|__filename|__dirname|\(return\) .*|<?(std|__\w+)::.*|.*\{vtable\}.*)$/.test(name))
    return true;
  if (name === 'this') return /^(undefined|\{\}|Object \[global\].*)$/s.test(value) || type === 'global';
  // What `require` gives: an object of functions.
  return /^(<ref \*\d> )?\{\s+(\w+: \[(\w*Function|class|Getter)[^\]]*\],\s+){2}\w+: \[/.test(value);
}

/** lldb lists a local from the start of its block, and holds garbage until this line has run. */
export function declaredAt(variable: Variable): number | undefined {
  return variable.$__lldb_extensions?.declaration?.line;
}

export function isList(variable: Variable): boolean {
  const { type = '', indexedVariables } = variable;
  if (!isContainer(variable) || /^(\w*Map|dict)$|^map\[|\bmap</.test(type)) return false;
  return LIST.test(type.replace(/^\*/, '')) || Boolean(indexedVariables);
}

export function isSet({ type = '' }: Variable): boolean {
  return /^(Set|set|frozenset)$/.test(type);
}

/** A guess from a list's preview or type, before its elements are known. */
export function seemsNumeric({ type = '', value }: Variable): boolean {
  if (/\]\s*\[/.test(type)) return false;
  const element = /^(\[\d*\]|[\w:]+<)?(const |unsigned )*(u?int\w*|float\w*|double|long|short|size_t|[iuf]\d+)\b/;
  return element.test(type) || /^(\w+\(\d+\) |\w+\()?[[(]\s*-?\d/.test(value);
}

/** A type's name without its package, or its mark as a pointer. */
export function titleOf({ type, value }: Variable): string {
  return (type || /^[\w.]+/.exec(value)?.[0] || 'object')
    .replace(/^[^:]+: |\b(struct|class|const) /g, '')
    .replace(/\b(\w+(\.|::))+/g, '')
    .replace(/^[*&]+|\s*[*&]+$|, Global(?=>)/g, '');
}

/** A value on one line, without the address that some adapters put before it. */
export function textOf(variable: Variable): string {
  if (isUnreadable(variable)) return '?';
  if (isNull(variable)) return NOTHING.exec(variable.value)?.[0] ?? (variable.value.startsWith('0x') ? 'NULL' : 'nil');
  return variable.value.replace(/^0x[\da-f]+ (?=["'])/, '').replace(/\r?\n\s*/g, ' ');
}

/** A field's or a key's name, without the quotes of a simple key. */
export function nameOf({ name }: Variable): string {
  return name.replace(/^(["'])([A-Za-z_][\w -]*)\1$/, '$2');
}

/** A struct or an array of C or Go lies within its owner, so no second name can have it without a pointer. */
export function isHeldByValue(variable: Variable): boolean {
  const { type = '', value } = variable;
  if (isPointer(variable) || /^(\[\]|map\[)/.test(type)) return false;
  return /\[\d+\]|::/.test(type) || (type.includes('.') && value.startsWith(type)) || / @ 0x|^\{\.\.\.\}$/.test(value);
}
