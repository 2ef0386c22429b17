// Turns the remedy that a container attached to a finding into edits.
import ts from 'typescript';
import type { Project } from '../../project/project';
import { constructorOf, excerpt } from '../../project/syntax';
import { addEntry } from './add-entry';
import { importAsValue, markTypeImports } from './imports';
import { isDefinedBefore } from './movable';
import { descendantsOf, recordedNames } from './nodes';
import { referToExport } from './references';
import { respell } from './respell';
import { gapBefore } from './style';
import { insert, type RemedyOf, type Suggester, type Suggestion } from './suggestion';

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
  const marks = markTypeImports(project, names);
  const decorator = insert(place.getStart(), `@${reference.text}()${gapBefore(place)}`);
  return { messageId: 'addDecorator', data: { name }, edits: [...reference.edits, ...marks, decorator] };
}
