import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon } from './button.tsx';
import { copyText } from './clipboard.ts';

/** It tells a refusal itself, since a notice would lie behind the dialog that it is in. */
export function CopyButton({ text, label }: { text: string; label?: string }): JSX.Element {
  const [last, setLast] = useState<{ text: string; icon: string; title: string }>();
  const { icon, title } = last?.text === text ? last : { icon: 'copy', title: 'Copy' };
  const copy = (): Promise<void> =>
    copyText(text).then(
      () => setLast({ text, icon: 'check', title: 'Copied' }),
      () => setLast({ text, icon: 'warning', title: 'Not allowed' }),
    );
  return (
    <button type="button" class="text-button" aria-label={label && `Copy ${label}`} onClick={copy}>
      <Icon name={icon} />
      {title}
    </button>
  );
}
