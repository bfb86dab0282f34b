import type { JSX } from 'preact';

const KEY_STEP = 24;

interface Props {
  label: string;
  /** The axis along which it moves. */
  axis: 'x' | 'y';
  /** How large the pane is, for assistive technology. */
  size: number;
  /** Called when a move begins. Gives the function that is told how far it has gone, in pixels. */
  grab(sash: HTMLElement): (distance: number) => void;
  onToggle?(): void;
}

/** The draggable line between two panes. */
export function Sash({ label, axis, size, grab, onToggle }: Props): JSX.Element {
  const drag = (down: PointerEvent): void => {
    const sash = down.currentTarget as HTMLElement;
    const moveBy = grab(sash);
    const onMove = (move: PointerEvent): void => moveBy(move[axis] - down[axis]);
    sash.setPointerCapture(down.pointerId);
    sash.addEventListener('pointermove', onMove);
    sash.addEventListener('lostpointercapture', () => sash.removeEventListener('pointermove', onMove), { once: true });
    down.preventDefault();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = (axis === 'x' ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown']).indexOf(event.key);
    if (direction >= 0) grab(event.currentTarget as HTMLElement)(direction ? KEY_STEP : -KEY_STEP);
    else if (event.key === 'Enter') onToggle?.();
  };
  return (
    <hr
      class={`sash sash-${axis}`}
      aria-label={label}
      aria-orientation={axis === 'x' ? 'vertical' : 'horizontal'}
      aria-valuenow={Math.round(size)}
      aria-valuemax={Math.max(innerWidth, innerHeight)}
      tabIndex={0}
      onPointerDown={drag}
      onKeyDown={onKeyDown}
      onDblClick={onToggle}
    />
  );
}
