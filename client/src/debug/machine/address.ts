/** A memory reference as a number, if it is one. The protocol lets it be any text. */
export function addressOf(reference: string | undefined): bigint | undefined {
  return reference && /^(0x[\da-f]+|\d+)$/i.test(reference) ? BigInt(reference) : undefined;
}

/** Adapters pad one address differently from one response to the next. */
export function sameAddress(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && (addressOf(a) ?? a) === (addressOf(b) ?? b);
}

/** A place in memory, as a plain address where it can be one: cdt-gdb-adapter ignores the offset of a write. */
export function placeAt(memoryReference: string, offset: number): { memoryReference: string; offset: number } {
  // A decimal reference may be a mere number for the adapter to know the memory by, as js-debug's are.
  const base = /^0x/i.test(memoryReference) ? addressOf(memoryReference) : undefined;
  if (base === undefined || base + BigInt(offset) < 0) return { memoryReference, offset };
  return { memoryReference: `0x${(base + BigInt(offset)).toString(16)}`, offset: 0 };
}
