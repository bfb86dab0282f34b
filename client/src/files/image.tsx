import './files.css';
import { type ComponentChildren, type JSX, render } from 'preact';
import { useState } from 'preact/hooks';
import type { FileFacts } from '#shared/files/api.ts';
import { addressOf } from '../shell/api.ts';
import { IconButton } from '../shell/button.tsx';
import { baseName } from '../shell/workspace.ts';
import { download } from './actions.ts';
import { sizeLabel, useFacts } from './facts.ts';

/** An `<img>` runs no script and fetches nothing, whatever an SVG holds. */
export function ImageView({ facts, children }: { facts: FileFacts; children?: ComponentChildren }): JSX.Element {
  const { path, kind, size, stamp } = facts;
  const [actual, setActual] = useState(false);
  const [dimensions, setDimensions] = useState<string>();
  const [failed, setFailed] = useState<string>();
  const broken = failed === stamp;
  return (
    <div class="image-view">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <section class={actual ? 'picture' : 'picture fitted'} aria-label="Image" tabIndex={0}>
        {broken ? (
          <p role="alert">{baseName(path)} is damaged, or of a kind that this browser cannot show.</p>
        ) : (
          <img
            src={addressOf('files/download', { path, stamp })}
            alt={baseName(path)}
            onLoad={({ currentTarget }) =>
              setDimensions(`${currentTarget.naturalWidth} × ${currentTarget.naturalHeight}`)
            }
            onError={() => setFailed(stamp)}
          />
        )}
      </section>
      <div class="image-bar">
        <span>{[kind, !broken && dimensions, sizeLabel(size)].filter(Boolean).join(' · ')}</span>
        <IconButton icon="screen-full" title="Actual Size" pressed={actual} onClick={() => setActual(!actual)} />
        <IconButton icon="desktop-download" title="Download" onClick={() => download(path)} />
        {children}
      </div>
    </div>
  );
}

function Preview({ path, close }: { path: string; close(): void }): JSX.Element {
  const { facts, problem } = useFacts(path);
  if (!facts) return <p role="status">{problem?.message}</p>;
  return (
    <ImageView facts={facts}>
      <IconButton icon="close" title="Close Preview" onClick={close} />
    </ImageView>
  );
}

/** Shows, above the page, an image whose tab holds its text. */
export function previewImage(path: string): void {
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.className = 'dialog image-dialog';
  dialog.ariaLabel = `Preview of ${baseName(path)}`;
  dialog.onclose = () => {
    render(null, dialog);
    dialog.remove();
  };
  render(<Preview path={path} close={() => dialog.close()} />, dialog);
  dialog.showModal();
}
