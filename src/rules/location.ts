import ts from 'typescript';
import type { Cause } from '../conditions/condition';
import type { Place } from '../graph/graph';
import { relativeTo } from '../project/paths';

/** What to underline for a place: a class's or member's name and type, or else all of it. */
export function rangeOf(place: Place): [number, number] {
  const named =
    ts.isClassLike(place) || ts.isPropertyDeclaration(place) || ts.isAccessor(place) || ts.isParameter(place)
      ? place.name
      : undefined;
  const end =
    named && !ts.isClassLike(place) && !ts.isAccessor(place)
      ? ((place as ts.ParameterDeclaration).type ?? named).end
      : (named ?? place).end;
  return [(named ?? place).getStart(), end];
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
