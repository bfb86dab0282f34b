/** A memory reference as a number, if it is one. The protocol lets it be any text. */
export function addressOf(reference: string | undefined): bigint | undefined {
  return reference && /^(0x[\da-f]+|\d+)$/i.test(reference) ? BigInt(reference) : undefined;
}

/** Adapters pad one address differently from one response to the next. */
export function sameAddress(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && (addressOf(a) ?? a) === (addressOf(b) ?? b);
}

/** A decimal reference may be a mere number for the adapter to know the memory by, as js-debug's are. */
function baseOf(memoryReference: string): bigint | undefined {
  return /^0x/i.test(memoryReference) ? addressOf(memoryReference) : undefined;
}

/** A place in memory, as a plain address where it can be one: cdt-gdb-adapter ignores the offset of a write. */
export function placeAt(memoryReference: string, offset: number): { memoryReference: string; offset: number } {
  const base = baseOf(memoryReference);
  if (base === undefined || base + BigInt(offset) < 0) return { memoryReference, offset };
  return { memoryReference: `0x${(base + BigInt(offset)).toString(16)}`, offset: 0 };
}

/** Where the bytes that were read begin, as an offset. An adapter may skip what it can't read, and says so by `address`. */
export function offsetRead(memoryReference: string, asked: number, address: string | undefined): number {
  const [base, start] = [baseOf(memoryReference), addressOf(address)];
  return base === undefined || start === undefined ? asked : Number(start - base);
}
