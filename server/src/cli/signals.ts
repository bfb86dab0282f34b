/** Calls back once, when the process is asked to end. Under npm one Ctrl+C arrives twice, and the second changes nothing. */
export function onInterrupt(listener: (signal: NodeJS.Signals) => void): void {
  let heard = false;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      if (!heard) listener(signal);
      heard = true;
    });
  }
}

/** `close` must take a bounded time, since no later signal hurries it. */
export function closeOnInterrupt(close: () => Promise<void>): void {
  onInterrupt(() => void close().finally(() => process.exit(0)));
}
