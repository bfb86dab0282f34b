import type { Protocol } from 'devtools-protocol';
import type { Remote } from '../inspector/remote.ts';

type Preview = Protocol.Runtime.ObjectPreview;

function hexText(type: string, text: string | undefined): string | undefined {
  if (type !== 'number' && type !== 'bigint') return text;
  return text?.replace(/(?<=^-?)\d+(?=n?$)/, (digits) => `0x${BigInt(digits).toString(16)}`);
}

function hexPreview(preview: Preview): Preview {
  return {
    ...preview,
    description: hexText(preview.type, preview.description),
    properties: preview.properties.map((it) => ({ ...it, value: hexText(it.type, it.value) })),
    entries: preview.entries?.map(({ key, value }) => ({ key: key && hexPreview(key), value: hexPreview(value) })),
  };
}

/** The same value, described with its whole numbers in hexadecimal. */
export function inHex(value: Remote): Remote {
  const { type, description, preview } = value;
  return { ...value, description: hexText(type, description), preview: preview && hexPreview(preview) };
}
