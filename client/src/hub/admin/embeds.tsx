import './embeds.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { type EmbedCaps, type EmbedSettings, embedCaps, type RunInUse } from '#shared/hub/embeds.ts';
import { attempt } from '../../shell/commands.ts';
import { CopyButton } from '../../shell/copy-button.tsx';
import { askHub } from '../api.ts';
import { Entry, Form, Trouble } from '../form.tsx';
import { usePolled } from '../polled.ts';
import { When } from '../time.tsx';
import { Table } from './table.tsx';

const labels: Record<keyof EmbedCaps, string> = {
  runs: 'Runs at once, in all',
  runsPerClient: 'Runs at once, per address',
  startsPerHour: 'Starts an hour, per address',
  memoryMiB: 'Memory (MiB)',
  cpus: 'Processors',
  processes: 'Processes and threads',
  diskMiB: 'Disk (MiB)',
  outputKiB: 'A program’s output (KiB)',
  trafficMiB: 'Traffic (MiB)',
  lifeSeconds: 'A run’s life (seconds)',
  idleSeconds: 'Idle time (seconds)',
  programSeconds: 'Without a pause (seconds)',
};
const names = Object.keys(labels) as (keyof EmbedCaps)[];

function Settings({ settings, refresh }: { settings: EmbedSettings; refresh(): Promise<void> }): JSX.Element {
  // Polling mustn't undo what is being typed.
  const [first] = useState(settings);
  const [saved, setSaved] = useState(false);
  const submit = async ({ enabled, origins = '', ...caps }: Record<string, string>): Promise<void> => {
    await askHub('admin/embeds', 'PATCH', {
      enabled: !!enabled,
      origins: origins.split(/\s+/).filter(Boolean),
      caps: Object.fromEntries(names.map((name) => [name, Number(caps[name])])),
    });
    await refresh();
    setSaved(true);
  };
  return (
    <div class="sheet embed-settings" onInput={() => setSaved(false)}>
      <Form action={saved ? 'Saved' : 'Save'} submit={submit} unfocused>
        <label class="tick">
          <input type="checkbox" name="enabled" defaultChecked={first.enabled} />
          Let readers run examples, with no account
        </label>
        <p>Each run is a throwaway workspace with no network. Turning this off ends the runs.</p>
        <div class="entry">
          <label for="origins">Allowed origins</label>
          <textarea
            id="origins"
            name="origins"
            rows={3}
            spellcheck={false}
            placeholder="https://docs.example.com"
            aria-describedby="origins-hint"
            defaultValue={first.origins.join('\n')}
          />
          <small id="origins-hint">One on each line. Only these sites can show a live embed.</small>
        </div>
        <div class="embed-caps">
          {names.map((name) => {
            const { least, most } = embedCaps[name];
            const range = { min: least, max: most, step: Number.isInteger(least) ? 1 : 'any' };
            return (
              <Entry
                key={name}
                label={labels[name]}
                name={name}
                type="number"
                defaultValue={first.caps[name]}
                {...range}
              />
            );
          })}
        </div>
      </Form>
    </div>
  );
}

function Runs({ most }: { most: number }): JSX.Element {
  const { value, problem, refresh } = usePolled<RunInUse[]>('admin/embeds/runs');
  const end = (id: string): Promise<void> =>
    attempt(() => askHub(`admin/embeds/runs/${id}`, 'DELETE').finally(refresh));
  return (
    <section>
      <h2>Runs in use{value && `: ${value.length} of ${most}`}</h2>
      <Table
        label="Runs in use"
        rows={value}
        problem={problem}
        empty="Nobody is running an example."
        columns={{
          Address: ({ client }) => <b>{client}</b>,
          Started: ({ created }) => <When at={created} />,
          Expires: ({ expires }) => <When at={expires} />,
          Traffic: ({ bytes }) => `${(bytes / 2 ** 20).toFixed(1)} MiB`,
        }}
        action={({ id, client }) => (
          <button type="button" class="text-button" aria-label={`End the run of ${client}`} onClick={() => end(id)}>
            End
          </button>
        )}
      />
    </section>
  );
}

function Snippet(): JSX.Element {
  const text = `<script src="${new URL('embed.js', location.href)}" defer></script>
<stillpoint-embed language="python" breakpoints="3">
<pre><code>total = 0
for n in range(5):
    total += n
print(total)</code></pre>
</stillpoint-embed>`;
  return (
    <section>
      <h2>Paste this into a page of an allowed origin</h2>
      <div class="sheet embed-snippet">
        <pre>{text}</pre>
        <CopyButton text={text} />
      </div>
    </section>
  );
}

export function Embeds(): JSX.Element {
  const { value, problem, refresh } = usePolled<EmbedSettings>('admin/embeds');
  return (
    <>
      {problem && <Trouble problem={problem} />}
      {value && <Settings settings={value} refresh={refresh} />}
      {value?.enabled && <Runs most={value.caps.runs} />}
      {value?.enabled && <Snippet />}
    </>
  );
}
