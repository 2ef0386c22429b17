// Finds the types and calls that the settings name.
import ts from 'typescript';
import { cached } from '../../project/collections';
import { isNominal, lineageOf, type TypeDeclaration } from '../../project/lineage';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import type { CustomContainer } from '../../project/settings';
import { classAround, functionsAround, nameOfFunction, unwrap } from '../../project/syntax';
import { type ApiCall, findMethodCalls } from '../shared/calls/api-calls';
import { Contracts, typesIn } from './contracts';

export type RegisterEntry = CustomContainer['register'][number];
export type LookupEntry = CustomContainer['lookup'][number];

/** The usual names of a method that tests for a token. */
export const GUARDS = ['has', 'contains', 'isRegistered', 'isBound', 'hasService', 'canResolve'];

export class Api {
  readonly registerAt = new Map<ts.Node, RegisterEntry>();
  readonly lookupAt = new Map<ts.Node, LookupEntry>();
  readonly registrations: ApiCall[];
  readonly lookups: ApiCall[];
  /** The files that declare the container's types. */
  readonly files = new Set<ts.SourceFile>();
  private readonly lineages = new Map<ts.Node, string[]>();
  private readonly contracts: Contracts;

  constructor(
    private readonly project: Project,
    readonly description: CustomContainer,
  ) {
    this.contracts = new Contracts(project);
    this.registrations = this.find(description.register, this.registerAt).filter(({ node }) => !this.isPlumbing(node));
    this.lookups = this.find(description.lookup, this.lookupAt).filter(({ node }) => !this.isInternal(node));
  }

  /** The entry that describes a method of one of the container's classes. */
  entryOf<E extends RegisterEntry | LookupEntry>(entries: readonly E[], method: ts.Node, name: string): E | undefined {
    const owner = ts.isPropertyDeclaration(method.parent) ? method.parent.parent : method.parent;
    return entries.find((entry) => entry.method === name && this.is(owner, [entry]));
  }

  /** Whether a declaration is, extends or implements a type of some entries. */
  is(type: ts.Node | undefined, entries: readonly { type: string }[] = this.entries): boolean {
    if (!type || !isNominal(type)) return false;
    // The checker knows nothing of a library's JavaScript.
    const file = type.getSourceFile();
    if (!file.isDeclarationFile && this.project.program.getSourceFile(file.fileName) !== file) return false;
    const names = cached(this.lineages, type, () => lineageOf(this.project, type).map(nameOfType));
    return entries.some((entry) => names.includes(entry.type));
  }

  /** The container's own code is neither a site nor a service locator. */
  isInternal(node: ts.Node): boolean {
    return this.is(classAround(node));
  }

  /** Where the application makes a container, or builds a provider from one. */
  creations(): ts.Node[] {
    const { project, description } = this;
    const types = [...this.files].flatMap(typesIn);
    const names = [...this.entries.map(({ type }) => type), ...types.filter((type) => this.is(type)).map(nameOfType)];
    const providers = description.lookup.map(({ type }) => type);
    const builders = types
      .filter((type) => !this.is(type, description.lookup))
      .flatMap((type): readonly ts.Node[] => type.members)
      .filter((member) => ts.isMethodDeclaration(member) || ts.isMethodSignature(member))
      .filter(({ type }) => type && ts.isTypeReferenceNode(type) && providers.includes(type.typeName.getText()));
    const isBuilder = (declaration: ts.Node): boolean => builders.some((builder) => builder === declaration);
    const built = project
      .callsNamed([...new Set(builders.map(({ name }) => name.getText()))])
      .filter(({ expression }) => project.types.symbolOf(expression)?.declarations?.some(isBuilder));
    return [...project.callsNamed([...new Set(names)]).filter(ts.isNewExpression), ...built].filter(
      (node) => !this.isInternal(node) && !project.isTest(node.getSourceFile()),
    );
  }

  /** Whether a node is in a function that is given, after a token, to a method of the container. */
  isInFactory(node: ts.Node): boolean {
    return functionsAround(node).some((fn) => {
      const { parent } = fn;
      if (!ts.isCallExpression(parent) || parent.arguments.findIndex((each) => each === fn) < 1) return false;
      const callee = unwrap(parent.expression);
      const owners = ts.isPropertyAccessExpression(callee) ? ownersOfMember(this.project, callee) : [];
      return owners.some(({ declaration }) => this.files.has(declaration.getSourceFile())) || this.takesProvider(fn);
    });
  }

  private takesProvider({ parameters: [first] }: ts.SignatureDeclaration): boolean {
    const type = first && this.project.types.checker.getTypeAtLocation(first).getSymbol();
    return type?.declarations?.some((each) => this.is(each, this.description.lookup)) ?? false;
  }

  private get entries(): (RegisterEntry | LookupEntry)[] {
    return [...this.description.register, ...this.description.lookup];
  }

  /** One registering method calling another, or a method of the container that nothing calls. */
  private isPlumbing(call: ts.Node): boolean {
    const method = this.isInternal(call) ? functionsAround(call).at(-1) : undefined;
    const name = method && nameOfFunction(method)?.text;
    if (name === undefined) return false;
    return this.entries.some((entry) => entry.method === name) || this.project.callsNamed([name]).length === 0;
  }

  private find<E extends RegisterEntry | LookupEntry>(entries: readonly E[], index: Map<ts.Node, E>): ApiCall[] {
    return entries.flatMap((entry) => {
      const calls = findMethodCalls(this.project, [entry.method], ({ name, declaration }) => {
        const isNamed = name === entry.type || this.contracts.declares(declaration, entry.type, entry.method);
        if (isNamed) this.files.add(declaration.getSourceFile());
        return isNamed;
      }).filter(({ node }) => !index.has(node));
      for (const { node } of calls) index.set(node, entry);
      return calls;
    });
  }
}

function nameOfType({ name }: TypeDeclaration): string {
  return name?.text ?? '';
}
