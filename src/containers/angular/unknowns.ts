// What stands for the values and arguments that are not known.
import type ts from 'typescript';
import { item, type Item, outside, type Unknown, unread } from '../../evaluator';
import { excerpt } from '../../project/syntax';

export function runTimeValue(node: ts.Node | undefined): Unknown {
  return outside('it is known only at run time', node, { inputs: undefined });
}

/** For a parameter that may be given anything, so that each branch of a test on it really happens. */
export function runTimeArgument(parameter: ts.ParameterDeclaration): Item {
  return item(runTimeValue(parameter));
}

/** For a parameter whose callers are not followed. They may never pass what a test on it asks for. */
export function unknownArgument(parameter: ts.ParameterDeclaration): Item {
  return item(unread(`what is passed for \`${excerpt(parameter.name)}\` could not be followed`, parameter));
}
