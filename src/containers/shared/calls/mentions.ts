// Where the project names a function other than by declaring it.
import ts from 'typescript';
import { cached } from '../../../project/collections';
import type { Project } from '../../../project/project';
import { ownersOfMember } from '../../../project/receivers';
import { spellingsIn } from '../syntax';

/** The same for all sessions. */
export class Mentions {
  private readonly known = new Map<string, Map<ts.SourceFile, ts.Node[]>>();

  constructor(private readonly project: Project) {}

  /** Whether some files have a name, even as a string, which `service[step]()` may call. */
  hasAny(name: string, files: ReadonlySet<ts.SourceFile>): boolean {
    // Calls are indexed, which spares most names a search through all the text.
    const isCalled = this.project.callsNamed([name]).some((call) => files.has(call.getSourceFile()));
    return isCalled || this.some(name, files, () => true);
  }

  /** The same for a facade's method, which often has the name of the container's own, or of any everyday string. */
  hasOfFacade(name: string, files: ReadonlySet<ts.SourceFile>): boolean {
    return this.some(name, files, (mention) =>
      ts.isIdentifier(mention)
        ? !isLibrarysMember(this.project, mention)
        : ts.isElementAccessExpression(mention.parent),
    );
  }

  private some(name: string, files: ReadonlySet<ts.SourceFile>, counts: (mention: ts.Node) => boolean): boolean {
    const byFile = cached(this.known, name, () => new Map<ts.SourceFile, ts.Node[]>());
    return this.project
      .filesWith(name)
      .some((file) => files.has(file) && cached(byFile, file, () => mentionsIn(file, name)).some(counts));
  }
}

function isLibrarysMember(project: Project, name: ts.Identifier): boolean {
  const { parent } = name;
  const owners = ts.isPropertyAccessExpression(parent) && parent.name === name ? ownersOfMember(project, parent) : [];
  return owners.length > 0 && owners.every(({ packageName }) => packageName !== undefined);
}

function mentionsIn(file: ts.SourceFile, name: string): ts.Node[] {
  return spellingsIn(file, name).filter((each) => !isDeclared(each) && !ts.isImportDeclaration(each.parent));
}

function isDeclared(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) || ts.isShorthandPropertyAssignment(parent)) return false;
  // `const { setUp } = service` reads the method.
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && !parent.propertyName) return false;
  return (parent as { name?: ts.Node }).name === name;
}
