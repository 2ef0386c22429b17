// Turns the remedy that a container attached to a finding into edits.
import ts from 'typescript';
import type { Remedy } from '../../graph/graph';
import type { Project } from '../../project/project';
import { constructorOf, enclosingFunction, excerpt, unwrap } from '../../project/syntax';
import { hasAlternative } from './alternatives';
import { isDefinedBefore } from './constructor';
import { importAsValue, markTypeImport, referToClass, referToExport } from './imports';
import { addToList } from './lists';
import { descendantsOf, recordedNames } from './nodes';
import { gapBefore, quoted, quoteOf } from './style';
import { type Edit, insert, replace, type Suggester, type Suggestion } from './suggestion';

type RemedyOf<Kind> = Extract<Remedy, { kind: Kind }>;

export const remedies: Suggester = {
  messages: {
    addEntry: 'Add `{{name}}` to `{{list}}`.',
    importValue: 'Import `{{name}}` as a value.',
    addDecorator: 'Add `@{{name}}()`.',
    respell: 'Change it to `{{text}}`.',
  },
  suggest({ remedy, place }, { project }) {
    if (!remedy) return undefined;
    const edited = remedy.kind === 'add-entry' ? remedy.owner : remedy.place;
    if (edited.getSourceFile() !== place.getSourceFile()) return undefined;
    switch (remedy.kind) {
      case 'add-entry':
        return addEntry(project, remedy);
      case 'import-value':
        return importValue(project, remedy);
      case 'add-decorator':
        return addDecorator(project, remedy);
      case 'respell':
        return respell(project, remedy);
    }
  },
};

function addEntry(project: Project, { owner, list, declaration }: RemedyOf<'add-entry'>): Suggestion | undefined {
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

function importValue(project: Project, { place }: RemedyOf<'import-value'>): Suggestion | undefined {
  const name = descendantsOf(place).find(ts.isIdentifier);
  const edits = name && importAsValue(project, place.getSourceFile(), name.text);
  return edits?.length ? { messageId: 'importValue', data: { name: excerpt(name) }, edits } : undefined;
}

function addDecorator(project: Project, { place, name, from }: RemedyOf<'add-decorator'>): Suggestion | undefined {
  const reference = ts.isClassExpression(place) ? undefined : referToExport(project, place.getSourceFile(), name, from);
  if (!reference) return undefined;
  // The decorator makes the compiler record the parameters' types, which are then values that have to exist.
  const [type, signature] = ts.isClassDeclaration(place) ? [place, constructorOf(place)] : [place.parent, place];
  const parameters = signature && ts.isFunctionLike(signature) ? signature.parameters : [];
  const names = parameters.flatMap((each) => recordedNames(each.type));
  if (ts.isClassDeclaration(type) && !names.every((each) => isDefinedBefore(project, each, type))) return undefined;
  const distinct = new Map(names.map((each) => [each.getText(), each]));
  const marks = [...distinct.values()].flatMap((each) => markTypeImport(project, each));
  const decorator = insert(place.getStart(), `@${reference.text}()${gapBefore(place)}`);
  return { messageId: 'addDecorator', data: { name }, edits: [...reference.edits, ...marks, decorator] };
}

function respell(project: Project, { place, text }: RemedyOf<'respell'>): Suggestion | undefined {
  const written = respelt(place, text);
  if (written === undefined || lacksKey(project, place, text)) return undefined;
  return { messageId: 'respell', data: { text }, edits: [replace(place, written)] };
}

/** Whether `place` names a property of an object whose type has no `key`, as where the type has the same misspelling. */
function lacksKey({ types: { checker } }: Project, place: ts.Node, key: string): boolean {
  const { parent } = place;
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  const object = isAccess ? parent.expression : ts.isBindingElement(parent) ? parent.parent : undefined;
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
