import { filterItems } from './fuzzy.ts';
import { type Answer, openQuick } from './quick.ts';

export interface PickItem {
  label: string;
  detail?: string | undefined;
  /** It is the present choice: it has a tick, and the list opens on it. */
  checked?: boolean | undefined;
}

export interface PickOptions<T> {
  placeholder: string;
  items: T[];
  /** What to say if there are no items. */
  empty?: string;
}

/** Lets the user choose from a list that typing filters. Gives the very item, or `undefined` if the user cancels. */
export function pick<T extends PickItem>({ placeholder, items, empty }: PickOptions<T>): Promise<T | undefined> {
  return new Promise((resolve) => {
    const ticks = items.some(({ checked }) => checked);
    const rows = items.map((item, index) => ({
      key: `${index}`,
      label: item.label,
      detail: item.detail,
      checked: item.checked,
      icon: ticks ? (item.checked ? 'check' : 'blank') : undefined,
      run: () => resolve(item),
    }));
    const list = (text: string): Answer => {
      const found = filterItems(rows, text).map(({ item, ...marks }) => ({ ...item, ...marks }));
      return { items: found, message: found.length > 0 ? undefined : (!rows.length && empty) || 'Nothing matches.' };
    };
    openQuick('', { only: { placeholder, list }, onCancel: () => resolve(undefined) });
  });
}
