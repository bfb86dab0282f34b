/** Lets the arrow keys, Home and End choose among the tabs of a tab list. */
export function moveAmongTabs(event: KeyboardEvent): void {
  const all = [...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('[role=tab]')];
  const at = all.indexOf(event.target as HTMLElement);
  const index = { ArrowRight: (at + 1) % all.length, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key];
  if (at < 0 || index === undefined) return;
  event.preventDefault();
  all.at(index)?.focus();
  all.at(index)?.click();
}
