// A token's name, and the library that it comes from.
import ts from 'typescript';
import { isProjects, Obj, type Runtime, type Single, type Value } from '../../evaluator';
import { installedPackageOf } from '../../project/packages';
import { nameOf } from '../shared/tokens';
import { isRecord } from './values';

/** An injection token goes by the name of the constant that holds it. */
export function tokenName(token: Single, written?: ts.Node): string {
  const holder = isRecord(token) ? token.node?.parent : undefined;
  const name = holder && ts.isVariableDeclaration(holder) ? holder.name.getText() : nameOf(token, written);
  // A bundler numbers the names that clash.
  return token instanceof Obj ? name.replace(/\$\d+$/, '') : name;
}

/** The installed package whose code made a value. */
export function libraryOf(value: Value): string | undefined {
  return value instanceof Obj && value.node ? installedPackageOf(value.node.getSourceFile().fileName) : undefined;
}

/** Puts first what comes from a token's own library, which is the likeliest to supply it. Each further one has to be parsed. */
export function likeliestFirst<T extends { readonly value: Single }>(entries: readonly T[], token: Single): T[] {
  const isLikely = ({ value }: T): number => Number(libraryOf(value) === libraryOf(token));
  return entries.toSorted((a, b) => isLikely(b) - isLikely(a));
}

/** An object that is not the project's. */
export function isForeign(rt: Runtime, token: Single): boolean {
  return token instanceof Obj && !isProjects(rt, token);
}

export function isAngulars(value: Value): boolean {
  return libraryOf(value)?.startsWith('@angular/') ?? false;
}

/** Whether a token is one of those that Angular's packages declare under these names. */
export function isNamed(token: Single, names: readonly string[]): boolean {
  return isAngulars(token) && names.includes(tokenName(token));
}
