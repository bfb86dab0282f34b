import type { JSX } from 'preact';

export function SearchView(): JSX.Element {
  return <section class="section" aria-label="Search" />;
}
