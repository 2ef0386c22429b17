import { styleText } from 'node:util';

export type Style = 'red' | 'yellow' | 'green' | 'dim' | 'bold';
export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_, text) => text;

export function paintFor(stream: NodeJS.WriteStream): Paint {
  return stream.isTTY && stream.hasColors()
    ? (style, text) => styleText(style, text, { validateStream: false })
    : plain;
}

/** Writes control characters as escapes, so that a name from the source can neither start a line nor steer a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) =>
    character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Shows what is being done on one line of a terminal, and nothing elsewhere. An empty text clears the line. */
export function progressOn(stream: NodeJS.WriteStream): (text: string) => void {
  if (!stream.isTTY || process.env.TERM === 'dumb') return () => undefined;
  return (text) => {
    stream.cursorTo(0);
    stream.clearLine(1);
    stream.write(oneLine(text).slice(0, (stream.columns || 80) - 1));
  };
}
