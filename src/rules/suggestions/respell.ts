// Corrects a misspelt token or key.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { isAccess } from '../../project/syntax';
import { quoted, quoteOf } from './style';
import { type RemedyOf, replace, type Suggestion } from './suggestion';

export function respell(project: Project, { place, text }: RemedyOf<'respell'>): Suggestion | undefined {
  const written = respelt(place, text);
  if (written === undefined || lacksKey(project, place, text)) return undefined;
  return { messageId: 'respell', data: { text }, edits: [replace(place, written)] };
}

/** Whether `place` names a property of an object whose type has no `key`, as where the type has the same misspelling. */
function lacksKey({ types: { checker } }: Project, place: ts.Node, key: string): boolean {
  const { parent } = place;
  const object = isAccess(parent) ? parent.expression : ts.isBindingElement(parent) ? parent.parent : undefined;
  const type = object && checker.getTypeAtLocation(object).getNonNullableType();
  return !!type && !(type.flags & ts.TypeFlags.Any) && !type.getProperty(key) && !type.getStringIndexType();
}

/** A constant that holds the text may be used elsewhere, so only the text itself, or a name that is the text, changes. */
function respelt(place: ts.Node, text: string): string | undefined {
  if (ts.isStringLiteralLike(place)) return quoted(text, place.getText().charAt(0));
  const { parent } = place;
  const isName = /^[A-Za-z_$][\w$]*$/.test(text);
  if (!ts.isIdentifier(place)) return undefined;
  if (ts.isPropertyAccessExpression(parent) && parent.name === place) return isName ? text : undefined;
  if (!ts.isBindingElement(parent)) return undefined;
  const key = isName ? text : quoted(text, quoteOf(place.getSourceFile()));
  // `{ mailr }` becomes `{ mailer: mailr }`, which keeps the variable's uses as they are.
  return parent.propertyName ? key : `${key}: ${place.text}`;
}
