// Adds a class to one of a module's lists.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { enclosingFunction, unwrap } from '../../project/syntax';
import { hasAlternative } from './alternatives';
import { addToList } from './lists';
import { referToClass } from './references';
import { type Edit, insert, type RemedyOf, type Suggestion } from './suggestion';

export function addEntry(
  project: Project,
  { owner, list, declaration }: RemedyOf<'add-entry'>,
): Suggestion | undefined {
  if (hasAlternative(project, owner)) return undefined;
  const file = owner.getSourceFile();
  const isDefinedLater =
    declaration.getSourceFile() === file &&
    declaration.end > owner.pos &&
    enclosingFunction(declaration) === enclosingFunction(owner);
  const reference = isDefinedLater ? undefined : referToClass(project, file, declaration);
  const edits = reference && ts.isObjectLiteralExpression(owner) && addToProperty(project, owner, list, reference.text);
  if (!edits) return undefined;
  return { messageId: 'addEntry', data: { name: reference.text, list }, edits: [...reference.edits, ...edits] };
}

function addToProperty(
  project: Project,
  { properties }: ts.ObjectLiteralExpression,
  list: string,
  entry: string,
): Edit[] | undefined {
  const { checker } = project.types;
  const property = properties.findLast((each) =>
    ts.isSpreadAssignment(each)
      ? checker.getTypeAtLocation(each.expression).getNonNullableType().getProperty(list)
      : (each.name as ts.Identifier).text === list,
  );
  if (!property) return addToList(properties, `${list}: [${entry}]`, properties.length, ' ');
  if (ts.isShorthandPropertyAssignment(property)) return [insert(property.end, `: [...${list}, ${entry}]`)];
  if (!ts.isPropertyAssignment(property)) return undefined;
  const { initializer } = property;
  const value = unwrap(initializer);
  if (ts.isArrayLiteralExpression(value))
    return value.elements.some((each) => each.getText() === entry) ? undefined : addToList(value.elements, entry);
  const type = checker.getTypeAtLocation(initializer);
  if (type.getNonNullableType() !== type) return undefined;
  return [insert(initializer.getStart(), '[...'), insert(initializer.end, `, ${entry}]`)];
}
