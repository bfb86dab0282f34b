import './save-dialog.css';
import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { messageOf } from '#shared/errors.ts';
import { EXTENSION, type Recording } from '#shared/recording/format.ts';
import { leaveOut } from '#shared/recording/leave-out.ts';
import { type Named, namesIn } from '#shared/recording/names.ts';
import { writeRecording } from '#shared/recording/write.ts';
import { counted } from '#shared/text/counts.ts';
import { sizeLabel } from '../../files/facts.ts';
import { Icon } from '../../shell/button.tsx';
import { saveAs } from '../../shell/download.ts';
import { sleep } from '../../shell/sleep.ts';
import { draft, isRecordingFile } from './commands.ts';

/** The search reaches the rest. */
const NAMES_SHOWN = 200;
const OUTPUT_SHOWN = 100_000;
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what it looks for
const COLOUR_CODE = /\x1b\[[\d;]*m/g;

interface Choice {
  out: ReadonlySet<string>;
  set(keys: string[], included: boolean): void;
}

function useChoice(atFirst: () => string[]): Choice {
  const [out, setOut] = useState(() => new Set(atFirst()));
  const set = (keys: string[], included: boolean): void => {
    const next = new Set(out);
    for (const key of keys) next[included ? 'delete' : 'add'](key);
    setOut(next);
  };
  return { out, set };
}

function Item({ id, choice, children }: { id: string; choice: Choice; children: ComponentChildren }): JSX.Element {
  return (
    <label class="saving-item">
      <input
        type="checkbox"
        checked={!choice.out.has(id)}
        onChange={(event) => choice.set([id], event.currentTarget.checked)}
      />
      {children}
    </label>
  );
}

function Values({ names, choice }: { names: Named[]; choice: Choice }): JSX.Element {
  const [search, setSearch] = useState('');
  const found = useMemo(() => {
    const holds = (text: string): boolean => text.toLowerCase().includes(search.toLowerCase());
    return names.flatMap((one) => {
      if (holds(one.name)) return one;
      const sample = [...one.values].find(holds);
      if (sample === undefined) return [];
      const start = Math.max(0, sample.toLowerCase().indexOf(search.toLowerCase()) - 20);
      return { ...one, samples: [(start > 0 ? '…' : '') + sample.slice(start, start + 200)] };
    });
  }, [names, search]);
  return (
    <fieldset class="saving-values">
      <legend>
        Values <small>{`${names.length - choice.out.size} of ${counted(names.length, 'name')}`}</small>
      </legend>
      <input
        type="search"
        aria-label="Search names and values"
        placeholder="Search names and values"
        spellcheck={false}
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <div class="saving-list">
        {found.slice(0, NAMES_SHOWN).map(({ name, secret, samples, count }) => (
          <Item key={name} id={name} choice={choice}>
            <span class="saving-name">{name || '(no name)'}</span>
            {secret && (
              <span class="saving-secret">
                <Icon name="key" /> Looks secret
              </span>
            )}
            <span class="saving-sample" title={samples.join('\n')}>
              {samples.join('  ·  ')}
            </span>
            {count > 1 && <small>{counted(count, 'value')}</small>}
          </Item>
        ))}
        {found.length === 0 && <p>No name or value holds that.</p>}
        {found.length > NAMES_SHOWN && <p>{counted(found.length - NAMES_SHOWN, 'more name')}. Search to see them.</p>}
      </div>
    </fieldset>
  );
}

export function SaveDialog({ name, contents }: { name: string; contents: Recording }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const names = useMemo(() => namesIn(contents), [contents]);
  const printed = useMemo(() => contents.output.map(({ text }) => text).join(''), [contents]);
  const sizes = useMemo(() => {
    const byKey = new Map<string, number>();
    for (const { key, text } of contents.source) byKey.set(key, (byKey.get(key) ?? 0) + new Blob([text]).size);
    return [...byKey];
  }, [contents]);
  const files = useChoice(() => []);
  const values = useChoice(() => names.filter(({ secret }) => secret).map((one) => one.name));
  const output = useChoice(() => []);
  const [state, setState] = useState<{ busy?: boolean; problem?: string }>({});

  const save = async (typed: string): Promise<void> => {
    setState({ busy: true });
    try {
      // The button shows that it is busy before the work begins.
      await sleep(20);
      const bytes = await writeRecording(
        leaveOut(contents, { files: files.out, names: values.out, output: output.out.size > 0 }),
      );
      if (!dialog.current?.open) return;
      saveAs(isRecordingFile(typed) ? typed : typed + EXTENSION, new Blob([bytes]));
      dialog.current.close();
    } catch (error) {
      setState({ problem: messageOf(error) });
    }
  };
  const onClose = (): void => {
    draft.value = undefined;
  };
  return (
    <dialog ref={dialog} class="dialog saving" aria-label="Save Recording" onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!state.busy) void save(`${new FormData(event.currentTarget).get('name')}`.trim() || name);
        }}
      >
        <h2>Save Recording</h2>
        <p>
          Anyone with the file sees {counted(contents.stop.length, 'stop')} and all that is ticked. Launch environments
          and absolute paths stay out.
        </p>
        <fieldset>
          <legend>
            Files <small>{`${sizes.length - files.out.size} of ${sizes.length}`}</small>
          </legend>
          <div class="saving-list">
            {sizes.map(([key, size]) => (
              <Item key={key} id={key} choice={files}>
                <span class="saving-path" title={key}>
                  {key.startsWith('adapter:') ? contents.source.find((one) => one.key === key)?.name : key}
                </span>
                <small>{sizeLabel(size)}</small>
              </Item>
            ))}
          </div>
        </fieldset>
        <Values names={names} choice={values} />
        <fieldset>
          <legend>Output</legend>
          <div class="saving-list">
            <Item id="output" choice={output}>
              <span class="saving-path">Debug Console</span>
              <small>{printed ? sizeLabel(new Blob([printed]).size) : 'empty'}</small>
            </Item>
            {printed && output.out.size === 0 && (
              <textarea
                readOnly
                aria-label="Output that goes in"
                value={printed.slice(-OUTPUT_SHOWN).replace(COLOUR_CODE, '')}
              />
            )}
          </div>
        </fieldset>
        {state.problem && <p role="alert">{state.problem}</p>}
        <div class="choices">
          <input name="name" aria-label="File name" spellcheck={false} defaultValue={name} />
          <button type="submit" class="text-button primary" autofocus>
            {state.busy && <Icon name="loading" spin />}
            Save
          </button>
          <button type="button" class="text-button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
        </div>
      </form>
    </dialog>
  );
}
