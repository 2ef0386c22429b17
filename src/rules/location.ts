import ts from 'typescript';
import type { Cause } from '../conditions/condition';
import type { Place } from '../graph/graph';
import { relativeTo } from '../project/paths';

/** What to underline for a place: a field's or parameter's name and type, a class's or accessor's name, or else all of it. */
export function rangeOf(place: Place): [number, number] {
  if (ts.isPropertyDeclaration(place) || ts.isParameter(place))
    return [place.name.getStart(), (place.type ?? place.name).end];
  const shown = ts.isClassLike(place) || ts.isAccessor(place) ? (place.name ?? place) : place;
  return [shown.getStart(), shown.end];
}

/** `src/app.module.ts:12`, for messages. A library's file is named from its package on. */
export function describePlace(place: Place, cwd: string): string {
  const file = place.getSourceFile();
  const { line } = file.getLineAndCharacterOfPosition(place.getStart(file));
  return `${relativeTo(cwd, file.fileName).replace(/^(.*\/)?node_modules\//, '')}:${line + 1}`;
}

export function describeCause({ reason, place }: Cause, cwd: string): string {
  return place ? `${reason} (${describePlace(place, cwd)})` : reason;
}
