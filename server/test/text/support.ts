import { readFileSync } from 'node:fs';
import { openGateway } from '../support/gateway.ts';

/** A gateway, with the routes that read and save files. */
export async function openTexts(files = {}, options = {}) {
  const gateway = await openGateway(files, options);
  const route = (name, path) => `api/${name}?${new URLSearchParams({ path })}`;
  const put = async (name, path, body) => (await gateway.http(route(name, path), { method: 'PUT', body })).body;
  const read = async (path) => (await gateway.http(route('file', path))).body;
  const save = (path, body) => put('file', path, body);
  return {
    ...gateway,
    read,
    save,
    reopen: (path, encoding) => put('file/encoding', path, { encoding }),
    bytes: (path) => readFileSync(gateway.path(path)),
    /** Saves as the page does, whose editor knows one kind of line end. */
    edit: async (path, change, more = {}) => {
      const { text, revision, encoding } = await read(path);
      const edited = change(text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n'));
      return save(path, { text: edited, revision, readAs: encoding, lineEnds: 'keep', ...more });
    },
  };
}

/** Bytes, written as the characters U+0000 to U+00FF. */
export const raw = (text) => Buffer.from(text, 'latin1');
