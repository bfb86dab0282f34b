export function startTools(): void {}
