// The likeliest fix for a lookup that finds nothing.
import type ts from 'typescript';
import type { ClassValue, Single } from '../../../evaluator';
import type { Advice } from '../../../graph/graph';
import { suggestSpelling } from '../../shared/tokens';
import type { NestModule } from '../modules';
import type { NestRoot } from '../root';

export function adviseOnLookup(
  { injector }: NestRoot,
  within: NestModule | undefined,
  token: Single,
  written: ts.Expression | undefined,
): Advice {
  if (within && injector.everywhere.has(token))
    return {
      text: 'A strict lookup sees only what that module itself provides. Pass `{ strict: false }`, or inject it.',
    };
  return suggestSpelling(token, injector.everywhere.keys(), written) ?? { text: 'No module provides it.' };
}

export function adviseOnSelect({ modules }: NestRoot, type: ClassValue): Advice {
  const why = modules.some(({ definition }) => definition.type === type)
    ? 'is imported only as a dynamic module. Select the very object that is imported'
    : 'is not imported';
  return { text: `\`select()\` throws, since \`${type.name}\` ${why}.` };
}
