import { type ComponentChildren, type ComponentType, Fragment, type JSX } from 'preact';
import { Icon } from './button.tsx';
import { remembered } from './remembered.ts';
import { Sash } from './sash.tsx';

export interface Section {
  title: string;
  /** Its share of the height at first. */
  weight: number;
  Body: ComponentType;
  Actions?: ComponentType;
}

/** A heading and two rows. */
const SMALLEST = 72;

const weights = remembered<Record<string, number>>('browser', 'section.weights', {});
const collapsed = remembered<Record<string, boolean>>('browser', 'section.collapsed', {});

export function openSection(title: string, open = true): void {
  collapsed.value = { ...collapsed.peek(), [title]: !open };
}

/** What an empty panel shows: what to do next. */
export function Hint({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="hint">{children}</p>;
}

/** A column of titled panels that collapse and share its height. */
export function Sections({ sections }: { sections: Section[] }): JSX.Element {
  const weightOf = ({ title, weight }: Section): number => weights.value[title] ?? weight;
  const open = sections.filter(({ title }) => !collapsed.value[title]);
  const total = open.reduce((sum, section) => sum + weightOf(section), 0);

  const grab = (above: Section, below: Section, sash: HTMLElement): ((distance: number) => void) => {
    const heightOf = ({ title }: Section): number =>
      sash.parentElement?.querySelector(`section[aria-label="${title}"]`)?.clientHeight ?? 0;
    const start = heightOf(above);
    const height = start + heightOf(below);
    const weight = weightOf(above) + weightOf(below);
    return (distance) => {
      const share = (weight * Math.max(SMALLEST, Math.min(height - SMALLEST, start + distance))) / height;
      weights.value = { ...weights.peek(), [above.title]: share, [below.title]: weight - share };
    };
  };

  return (
    <div class="sections">
      {sections.map((section) => {
        const { title, Body, Actions } = section;
        const isOpen = open.includes(section);
        const above = open[open.indexOf(section) - 1];
        return (
          <Fragment key={title}>
            {above && (
              <Sash
                label={`Resize ${title}`}
                axis="y"
                size={(100 * weightOf(section)) / total}
                grab={(sash) => grab(above, section, sash)}
              />
            )}
            <section
              aria-label={title}
              class="section"
              style={{ flex: isOpen ? `${weightOf(section) / total} 1 0` : 'none' }}
            >
              <header>
                <button
                  type="button"
                  class="section-title"
                  aria-expanded={isOpen}
                  onClick={() => openSection(title, !isOpen)}
                >
                  <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
                  {title}
                </button>
                {Actions && <Actions />}
              </header>
              {isOpen && <Body />}
            </section>
          </Fragment>
        );
      })}
    </div>
  );
}
