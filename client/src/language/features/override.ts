/** Replaces a method of one of Monaco's services. `make` gets the original. */
export function override<S extends object, K extends keyof S>(
  service: S,
  key: K,
  make: (original: S[K]) => S[K],
): void {
  const value = make((service[key] as S[K] & (() => unknown)).bind(service) as S[K]);
  service[key] = value;
  // A service that starts lazily is behind a proxy, which keeps each method that has once been read.
  Object.defineProperty(service, key, { value, configurable: true, writable: true });
}
