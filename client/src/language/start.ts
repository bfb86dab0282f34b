/** Runs as the page starts, before Monaco has loaded. */
export function startLanguages(): void {}
