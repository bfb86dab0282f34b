import './embed-dialog.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { breakpointsIn, shownLine } from '../debug/breakpoints/store.ts';
import { activeTab } from '../editor/tabs.ts';
import { kept } from '../history/recordings/kept.ts';
import { recording, shownMoment } from '../history/store.ts';
import { hosting } from '../hosted/hosting.ts';
import { askHub } from '../hub/api.ts';
import { showModal } from '../hub/modal.tsx';
import { CopyButton } from '../shell/copy-button.tsx';
import { languageOf, relativePath } from '../shell/workspace.ts';
import { textAt } from '../text/store.ts';
import { exportCommands, liveSnippet, recordedSnippet, type Snippet } from './snippets.ts';

interface Offer {
  kind: 'Live' | 'Recorded';
  about: string;
  commands?: string;
  snippet: Snippet;
}

async function gatherOffers(): Promise<Offer[]> {
  const about = 'Readers step both ways through a run. It needs only static files.';
  const opened = recording.peek();
  if (opened) {
    const { path } = kept.peek();
    const commands = exportCommands(path ? relativePath(path) : opened.name);
    const snippet = recordedSnippet({ name: opened.name, lines: [] }, shownMoment.peek()?.index);
    return [{ kind: 'Recorded', about, commands, snippet }];
  }
  const tab = activeTab.peek();
  const language = tab && languageOf(tab.path);
  if (!tab || tab.detached || !language?.debuggable) return [];
  const enabled = breakpointsIn(tab.path).filter(({ enabled, logMessage }) => enabled && !logMessage);
  const lines = [...new Set(enabled.map(shownLine))].sort((a, b) => a - b);
  const name = tab.name.replace(/\.\w+$/, '.stillpoint');
  const commands = exportCommands(name, relativePath(tab.path));
  const recorded: Offer = { kind: 'Recorded', about, commands, snippet: recordedSnippet({ name, lines }) };
  if (!hosting || !(await askHub<{ enabled: boolean }>('embeds')).enabled) return [recorded];
  const text = textAt(tab.path)?.model.getValue() ?? tab.text;
  const snippet = liveSnippet(hosting.hub.href, { name: tab.name, lines }, language.id, text);
  return [
    { kind: 'Live', about: 'Readers edit and debug this file, on a site that the hub allows.', snippet },
    recorded,
  ];
}

function Copyable({ label, text, rows }: { label: string; text: string; rows: number }): JSX.Element {
  return (
    <div class="copyable">
      <textarea readOnly aria-label={label} rows={rows} value={text} />
      <CopyButton text={text} label={label} />
    </div>
  );
}

function Offers({ offers }: { offers: Offer[] }): JSX.Element {
  const [offer, setOffer] = useState(offers[0]);
  const [plain, setPlain] = useState(false);
  if (!offer) return <p>Open a program or a recording first. Its snippet will be here.</p>;
  return (
    <>
      {offers.length > 1 && (
        <div class="kinds" role="radiogroup" aria-label="Kind">
          {offers.map((one) => (
            <label key={one.kind}>
              <input type="radio" name="kind" checked={one === offer} onChange={() => setOffer(one)} />
              {one.kind}
            </label>
          ))}
        </div>
      )}
      <p>{offer.about}</p>
      {offer.commands && (
        <>
          <h3>Write the player, and publish its folder beside your page</h3>
          <Copyable label="Commands" text={offer.commands} rows={2} />
        </>
      )}
      <div class="heading">
        <h3>Paste this into your page</h3>
        <label>
          <input type="checkbox" checked={plain} onChange={() => setPlain(!plain)} />
          Plain iframe
        </label>
      </div>
      <Copyable label="HTML" text={offer.snippet[plain ? 'iframe' : 'element']} rows={offer.commands ? 5 : 10} />
      {hosting && offer.kind === 'Recorded' && offers.length === 1 && !recording.value && (
        <p>For an example that readers can edit, an administrator has to turn on live embeds.</p>
      )}
    </>
  );
}

export async function showEmbedding(): Promise<void> {
  const offers = await gatherOffers();
  await showModal('Embed in a page', (close) => (
    <div class="embedding">
      <Offers offers={offers} />
      <div class="choices">
        <button type="button" class="text-button" onClick={close}>
          Done
        </button>
      </div>
    </div>
  ));
}
