import ts from 'typescript';
import { shapeOf } from '../project/module-shape';
import { capturesOf } from './unrun/captures';
import type { Runtime } from './runtime';
import type { Scope } from './scope';
import { loosen } from './unrun/spoil';
import { unread } from './unknown';
import type { Obj } from './values';

/** What follows an `await` runs here at once. Really the rest of the files that are still loading comes first, and may add to a list. */
export function noteLateRead(rt: Runtime, list: Obj, name: ts.Identifier, { module }: Scope): void {
  const { running } = rt.modules;
  if (!running?.isProject || !shapeOf(module.source).declarations.has(name.text)) return;
  const adds = capturesOf(module.source).mutated.filter(
    ({ owner, isCall }) => isCall && ts.isIdentifier(owner) && owner.text === name.text,
  );
  if (!adds.some(({ owner }) => !running.isMain || running.hasYetToRun?.(owner))) return;
  loosen(rt, list, unread(`\`${name.text}\` is read after an \`await\`, when later code may have added to it`, name));
}
