/** A memory reference as a number, if it is one. The protocol lets it be any text. */
export function addressOf(reference: string | undefined): bigint | undefined {
  return reference && /^(0x[\da-f]+|\d+)$/i.test(reference) ? BigInt(reference) : undefined;
}

/** Adapters pad one address differently from one response to the next. */
export function sameAddress(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && (addressOf(a) ?? a) === (addressOf(b) ?? b);
}
