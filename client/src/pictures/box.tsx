import type { CSSProperties, JSX } from 'preact';
import { ValueText } from '../debug/values/value-text.tsx';
import type { Box, Slot } from './graph.ts';
import type { Place } from './layout.ts';
import { type Rect, shortened } from './shapes.ts';

export interface BoxActions {
  /** Asks for a box that is past the budget. */
  onOpen(id: string): void;
  /** Asks for more of a box's slots. */
  onExtend(id: string): void;
  /** Asks for a list's table or plot. */
  onList?: ((list: NonNullable<Box['list']>) => void) | undefined;
}

const styleOf = ({ x, y, width, height }: Rect): CSSProperties => ({
  left: `${x}px`,
  top: `${y}px`,
  width: `${width}px`,
  height: `${height}px`,
});

function Content({ slot, onOpen }: { slot: Slot } & Pick<BoxActions, 'onOpen'>): JSX.Element | null {
  const { name, text, to, end, closed } = slot;
  if (to) return null;
  if (end) return <span class="end-mark" aria-hidden="true" />;
  if (!closed)
    return (
      <span class="slot-text" aria-hidden="true">
        <ValueText value={shortened(text)} />
      </span>
    );
  return (
    <button type="button" class="slot-open" aria-label={`Open ${name}`} title="Open" onClick={() => onOpen(closed)}>
      <i class="codicon codicon-ellipsis" aria-hidden="true" />
    </button>
  );
}

/** One frame or object. Screen readers get its text from the diagram's description, and only its buttons from here. */
export function BoxView({
  place,
  lit,
  onOpen,
  onExtend,
  onList,
}: { place: Place; lit: boolean } & BoxActions): JSX.Element {
  const { box, x, y, width, height, cells, names, footer } = place;
  const { id, kind, title, list, more, note } = box;
  const listTitle = `Open ${list?.label} as ${list?.numeric ? 'Plot' : 'Table'}`;
  return (
    <div
      class={`picture-box${lit ? ' lit' : ''}`}
      data-box={id}
      data-kind={kind}
      data-title={title}
      data-active={box.active || undefined}
      data-new={box.fresh || undefined}
      data-partial={box.partial || undefined}
      style={{ translate: `${x}px ${y}px`, width: `${width}px`, height: `${height}px`, '--names': `${names}px` }}
    >
      <div class="box-head" title={title}>
        <span aria-hidden="true">{title}</span>
        {list && onList && (
          <button type="button" aria-label={listTitle} title={listTitle} onClick={() => onList(list)}>
            <i class={`codicon codicon-${list.numeric ? 'graph-line' : 'table'}`} aria-hidden="true" />
          </button>
        )}
      </div>
      {box.slots.map((slot, index) => {
        const cell = cells[index];
        return (
          cell && (
            <div
              key={index}
              class={`slot slot-${cell.form}${cell.x > 0 ? ' inner' : ''}`}
              data-slot={slot.name}
              data-to={slot.to}
              data-end={slot.end}
              data-changed={slot.changed || undefined}
              title={slot.text || undefined}
              style={styleOf(cell)}
            >
              <span class="slot-name" aria-hidden="true">
                {slot.name}
              </span>
              <Content slot={slot} onOpen={onOpen} />
            </div>
          )
        );
      })}
      {footer && (
        <div class="box-foot" style={styleOf(footer)} title={note}>
          {more ? (
            <button type="button" aria-label={`Show ${more} of ${title}`} onClick={() => onExtend(id)}>
              {more}…
            </button>
          ) : (
            <span aria-hidden="true">{note}</span>
          )}
        </div>
      )}
    </div>
  );
}
