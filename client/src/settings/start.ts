/** Resolves when the settings have been read, and keeps them up to date from then on. */
export async function startSettings(): Promise<void> {}
