import './twisty.css';
import type { JSX } from 'preact';

/** First in a row whose click goes somewhere, it makes a click on the arrow open or close the row instead. */
export function Twisty({ toggle }: { toggle(): unknown }): JSX.Element {
  const onClick = (event: MouseEvent): void => {
    event.stopPropagation();
    toggle();
  };
  return <span class="twisty" aria-hidden="true" onClick={onClick} />;
}
