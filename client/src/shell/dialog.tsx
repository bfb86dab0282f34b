import './dialog.css';
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { DialogField, type Field } from './dialog-field.tsx';

export type { Field };

export interface Question {
  title: string;
  text?: string;
  /** Text that must be seen exactly, such as commands. */
  listings?: { caption: string; text: string }[];
  fields?: Field[];
  /** The first is what Enter chooses. Cancel is always offered. */
  choices: string[];
}

export interface Reply {
  choice: string;
  values: Record<string, string>;
}

const asked = signal<{ question: Question; resolve(reply?: Reply): void } | undefined>(undefined);

/** Asks in a modal dialog. Gives `undefined` if the user cancels. */
export function ask(question: Question): Promise<Reply | undefined> {
  asked.peek()?.resolve();
  return new Promise((resolve) => {
    asked.value = { question, resolve };
  });
}

export function Dialog(): JSX.Element | null {
  const dialog = useRef<HTMLDialogElement>(null);
  const open = asked.value;
  useLayoutEffect(() => {
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLInputElement>('input[autofocus]')?.select();
  }, [open]);
  if (!open) return null;
  const { title, text, listings = [], fields = [], choices } = open.question;
  const finish = (reply?: Reply): void => {
    dialog.current?.close();
    asked.value = undefined;
    open.resolve(reply);
  };
  return (
    <dialog ref={dialog} class="dialog" aria-label={title} onCancel={() => finish()}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const data = new FormData(event.currentTarget);
          const values = Object.fromEntries(fields.map(({ name }) => [name, `${data.get(name) ?? ''}`]));
          finish({ choice: event.submitter?.textContent ?? choices[0] ?? '', values });
        }}
      >
        <h2>{title}</h2>
        {text && <p>{text}</p>}
        {listings.map((listing) => (
          <figure key={listing.caption}>
            <figcaption>{listing.caption}</figcaption>
            <pre>{listing.text}</pre>
          </figure>
        ))}
        {fields.map((field) => (
          <DialogField key={`${title} ${field.name}`} {...field} />
        ))}
        <div class="choices">
          {choices.map((choice, index) => (
            <button key={choice} type="submit" class={index === 0 ? 'text-button primary' : 'text-button'}>
              {choice}
            </button>
          ))}
          <button type="button" class="text-button" onClick={() => finish()}>
            Cancel
          </button>
        </div>
      </form>
    </dialog>
  );
}
