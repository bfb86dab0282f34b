import type { CaptureRules, RecordRules } from '../history/rules.ts';

/** Names, fields and elements. A watch may hold a call, which must not be made again. */
const PLAIN_PATH = /^(?!call\b)[\w.*()[\]"/-]+$/;

export const capture: CaptureRules = {
  skip: { name: /^Registers$/, type: /^(func\(|\*?(runtime|sync|os|testing|reflect|time)\.)/ },
  library: /[/\\](vendor|pkg[/\\]mod)[/\\]/,
  workspaceOnly: true,
  // Delve prints what a pointer leads to in place of its address. A struct has the address of its first field.
  identify: async ({ type = '', value, evaluateName }, evaluate) => {
    const isStruct = /^\w+\./.test(type) && value.startsWith(`${type} {`);
    if (!(isStruct || type.startsWith('*')) || !evaluateName || !PLAIN_PATH.test(evaluateName)) return undefined;
    const [address] = /^(0x[\da-f]+|\d+)/.exec(await evaluate(`uintptr(${isStruct ? '&' : ''}${evaluateName})`)) ?? [];
    return address && BigInt(address) > 0 ? `${type} 0x${BigInt(address).toString(16)}` : undefined;
  },
};

/** A step follows one goroutine, while breakpoints catch them all. */
export const record: RecordRules = {
  move: 'continue',
  lines: {
    // On a function's first line its arguments aren't in place yet.
    except: /^func\b.*\{\s*(\/\/.*)?$/,
    sources: async (send) => {
      const { result } = await send('evaluate', { expression: 'dlv sources', context: 'repl' });
      return result.split('\n').filter((path) => path.endsWith('.go'));
    },
  },
};
