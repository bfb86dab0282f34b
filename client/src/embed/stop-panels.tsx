import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { EmbedPanel } from '#shared/embed/options.ts';
import { callStackSection } from '../debug/stack/call-stack.tsx';
import { shownStop } from '../debug/stop.ts';
import { VariableTree } from '../debug/values/variable-tree.tsx';
import { ShownDiagram } from '../pictures/stop-diagram.tsx';
import { IconButton } from '../shell/button.tsx';
import { Hint } from '../shell/sections.tsx';
import { Tabs } from './tabs.tsx';

/** As in `frame.css`. */
const narrowness = matchMedia('(width < 600px)');

function useNarrow(): boolean {
  const [narrow, setNarrow] = useState(narrowness.matches);
  useEffect(() => {
    const follow = (): void => setNarrow(narrowness.matches);
    follow();
    narrowness.addEventListener('change', follow);
    return () => narrowness.removeEventListener('change', follow);
  }, []);
  return narrow;
}

function Variables({ drawn }: { drawn: boolean }): JSX.Element {
  const stop = shownStop.value;
  return (
    <>
      {drawn && <ShownDiagram />}
      {stop ? !drawn && <VariableTree stop={stop} /> : <Hint>Variables show when the program pauses.</Hint>}
    </>
  );
}

/** Variables and Call Stack: one above the other, or as tabs on a narrow page and when the diagram needs the room. */
export function StopPanels({ panels }: { panels: EmbedPanel[] }): JSX.Element | null {
  const [drawn, setDrawn] = useState(panels.includes('diagram'));
  const [chosen, choose] = useState('Variables');
  const titles = [
    ...(panels.includes('variables') || panels.includes('diagram') ? ['Variables'] : []),
    ...(panels.includes('stack') ? ['Call Stack'] : []),
  ];
  const tabbed = (useNarrow() || drawn) && titles.length > 1;
  if (titles.length === 0) return null;
  return (
    <div class="embed-side" data-drawn={drawn}>
      {(tabbed ? [chosen] : titles).map((title, index) => (
        <section key={index} class="section" aria-label={title}>
          <header>
            {tabbed ? (
              <Tabs
                label="Panels"
                tabs={titles.map((name) => ({ key: name, name }))}
                chosen={chosen}
                onChoose={choose}
              />
            ) : (
              <h2 class="section-title">{title}</h2>
            )}
            {title === 'Variables' && (
              <IconButton
                icon="type-hierarchy"
                title="Show as Diagram"
                pressed={drawn}
                onClick={() => setDrawn(!drawn)}
              />
            )}
          </header>
          {title === 'Variables' ? <Variables drawn={drawn} /> : <callStackSection.Body />}
        </section>
      ))}
    </div>
  );
}
