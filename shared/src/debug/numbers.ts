const NUMBER = /^(?:np\.\w+\()?(-?)(0x[\da-f]+|\d+(?:\.\d*)?(?:e[+-]?\d+)?)(?:n|\)| '.*'| = 0x\w+)?$/i;

/** A value as adapters write numbers: `-1.5e3`, `7n`, `0x1f`, `np.int64(3)`, or with a remark, as in `97 'a'`. */
export function numberIn(value: string | undefined): number | undefined {
  const [, sign, digits] = NUMBER.exec(value ?? '') ?? [];
  const size = Number(digits);
  if (!Number.isFinite(size)) return undefined;
  return sign ? -size : size;
}
