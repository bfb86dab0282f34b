import './fresh-link.css';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { CopyButton } from '../shell/copy-button.tsx';

/** A link with a secret, the one time that it is shown. `power` is what its holder can do. */
export function FreshLink({ address, power }: { address: string; power: string }): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, []);
  return (
    <div class="fresh-link">
      <input ref={field} readOnly aria-label="Link" value={address} />
      <CopyButton text={address} />
      <p>Copy it now: it isn’t shown again. Anyone who has it can {power}.</p>
    </div>
  );
}
