export function warn(message: string): void {
  console.error(`stillpoint: ${message}`);
}
