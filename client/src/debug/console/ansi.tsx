import Anser from 'anser';
import type { CSSProperties, JSX } from 'preact';
import { LinkedText } from './linked-text.tsx';

// Sequences that aren't colours: titles, links, cursor moves.
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape character is what it looks for
const OTHER_CODES = /\x1b(?:\][^\x07\x1b]*(?:\x07|\x1b\\)|\[[\d;?]*[A-Za-ln-z]|[()][A-Z0-9])/g;

/** The sixteen named colours come from the theme, so that they can be read on it. */
function colourOf(name: string | null, truecolor: string | null): string | undefined {
  if (!name) return undefined;
  if (truecolor) return `rgb(${truecolor})`;
  const index = Number(/^ansi-palette-(\d+)$/.exec(name)?.[1]);
  if (Number.isNaN(index)) return `var(--${name.replace('bright-', '')})`;
  const level = (step: number): number => (Math.floor((index - 16) / step) % 6) * 51;
  const grey = 8 + (index - 232) * 10;
  return `rgb(${index >= 232 ? [grey, grey, grey] : [level(36), level(6), level(1)]})`;
}

function styleOf({ fg, bg, fg_truecolor, bg_truecolor, decorations }: Anser.AnserJsonEntry): CSSProperties {
  const background = colourOf(bg, bg_truecolor);
  return {
    color: colourOf(fg, fg_truecolor),
    backgroundColor: background && `color-mix(in srgb, ${background} 30%, transparent)`,
    fontWeight: decorations.includes('bold') ? 700 : undefined,
    fontStyle: decorations.includes('italic') ? 'italic' : undefined,
    opacity: decorations.includes('dim') ? 0.7 : undefined,
    textDecoration: decorations.includes('underline')
      ? 'underline'
      : decorations.includes('strikethrough')
        ? 'line-through'
        : undefined,
  };
}

export function AnsiText({ text }: { text: string }): JSX.Element {
  if (!text.includes('\x1b')) return <LinkedText text={text} />;
  const parts = Anser.ansiToJson(text.replace(OTHER_CODES, ''), { use_classes: true, remove_empty: true });
  return (
    <>
      {parts.map((part, index) => (
        <span key={index} style={styleOf(part)}>
          <LinkedText text={part.content} />
        </span>
      ))}
    </>
  );
}
