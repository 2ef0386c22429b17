// Edits to lists with commas: array elements, properties, imported names and parameters.
import type ts from 'typescript';
import { afterComments, gapBefore, startsLine } from './style';
import { type Edit, insert } from './suggestion';

/** Adds an element before the one at `index`, by default at the end. `padding` goes around the only element. */
export function addToList(list: ts.NodeArray<ts.Node>, text: string, index = list.length, padding = ''): Edit[] {
  const next = list[index];
  if (next) return [insert(next.getStart(), `${text},${gapBefore(next)}`)];
  const last = list.at(-1);
  if (!last) return [insert(list.pos, padding + text + padding)];
  const end = list.hasTrailingComma ? list.end : last.end;
  // A comment at the end of the line stays with its element.
  const at = startsLine(last) ? afterComments(last.getSourceFile(), end) : end;
  const added = gapBefore(last) + text;
  return list.hasTrailingComma ? [insert(at, `${added},`)] : [insert(end, ','), insert(at, added)];
}

export function removeFromList(list: ts.NodeArray<ts.Node>, element: ts.Node): Edit {
  const index = list.indexOf(element);
  const [previous, next] = [list[index - 1], list[index + 1]];
  if (next) return { start: element.getStart(), end: next.getStart(), text: '' };
  if (previous) return { start: previous.end, end: element.end, text: '' };
  const rest = /^\s*/.exec(element.getSourceFile().text.slice(list.end))?.[0] ?? '';
  return { start: list.pos, end: list.end + rest.length, text: '' };
}
