let format: Intl.NumberFormat | undefined;

/** `1,234`. */
export function grouped(count: number): string {
  // Making a format takes far longer than using one.
  format ??= new Intl.NumberFormat('en');
  return format.format(count);
}

/** `1 stop`, or `1,234 stops`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}
