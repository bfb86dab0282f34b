import { constants } from 'node:fs';
import { access, mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import writeFileAtomic from 'write-file-atomic';
import { Failure, messageOf, systemCode } from '#shared/errors.ts';
import { restoreLineEnds } from '#shared/text/line-ends.ts';
import { editorText } from '#shared/text/lines.ts';
import { failureAt, JsoncFile } from '../config/jsonc.ts';
import { readSettings } from '../config/reading.ts';
import { bytesFor } from '../text/bytes.ts';
import { SETTINGS_VERSION } from './schema.ts';

const FIRST_CONTENT = `// Your settings, for every workspace. They apply when you save.
// A workspace's own settings win over these.
// Ctrl+Space lists keys and values.
{
  // "workbench.theme": "dark",
  // "editor.fontSize": 15,
  // "editor.wordWrap": "on",
  // "editor.formatOnSave": true,
  // "files.autoSave": "afterDelay",
  // "files.autoSaveDelay": 1000,

  // Keys by command. An empty list unbinds.
  // Mod is Ctrl, or Cmd on a Mac.
  "keybindings": {
    // "debug.stepOver": ["F10", "Mod+Alt+Down"],
    // "debug.pause": [],
  },
  "version": ${SETTINGS_VERSION}
}
`;

function unwritable(path: string, error: unknown): Failure {
  const code = systemCode(error) === 'ENOSPC' ? 'disk-full' : 'read-only';
  return new Failure(code, `${path} could not be written: ${messageOf(error)}.`);
}

export async function makeUserFile(path: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFile(path, FIRST_CONTENT, { flag: 'wx' });
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw unwritable(path, error);
  }
}

/** Changes one key, and leaves the rest of the text as it is. */
function withSetting(text: string, key: string, value: unknown): string {
  const indent = /^[ \t]+(?=["/])/m.exec(text)?.[0] ?? '  ';
  const empty = new JsoncFile('', text).value([]) === undefined;
  const whole = empty ? `${text}${/[^\n]$/.test(text) ? '\n' : ''}{\n}\n` : text;
  // At the top, since at the end it would come between the last entry and the comment on its line.
  const edits = modify(whole, [key], value, { getInsertionIndex: () => 0 }).map((edit) =>
    edit.length > 0 ? edit : { ...edit, content: `\n${indent}${edit.content}` },
  );
  return applyEdits(whole, edits);
}

export async function changeSetting(path: string, key: string, value: unknown): Promise<void> {
  await makeUserFile(path);
  const [broken] = (await JsoncFile.read(path)).problems;
  if (broken) throw failureAt({ ...broken, message: `${broken.message} Mend that, then change the setting again.` });
  try {
    const { bytes, text = '', encoding = 'utf-8' } = (await readSettings(path)) ?? {};
    const changed = restoreLineEnds(text, withSetting(editorText(text), key, value));
    // Replacing a file would get round its permissions.
    await access(path, constants.W_OK);
    await writeFileAtomic(path, bytesFor(path, changed, encoding, bytes));
  } catch (error) {
    throw unwritable(path, error);
  }
}
