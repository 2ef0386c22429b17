// CLASSIC mode: the names of the parameters, as the emitted JavaScript has them.
import ts from 'typescript';
import { constructorOf, hasModifier, K } from '../../project/syntax';
import { nameOf } from '../shared/tokens';
import { runLater } from './later';
import type { Making } from './making';

export function classicNeeds(making: Making): void {
  const { session, binding, parameters, rt } = making;
  const fault = whyUnparsed(making);
  if (fault !== undefined) {
    session.reject(binding.loadedBy ?? binding.place, `\`${nameOf(binding.type ?? binding.token)}\` ${fault}`);
    return;
  }
  session.builtWithoutCradle.add(binding.recipe.target);
  const hider = hidingSubclass(making);
  const lost =
    hider === undefined
      ? undefined
      : {
          text: `The compiler gives \`${hider}\` a constructor without parameters for its fields, so CLASSIC mode injects nothing. Write the constructor out.`,
        };
  const args = parameters.map((place) =>
    making.ask({
      token: place.name.getText(),
      place,
      written: place.name,
      receiver: place.dotDotDotToken ? undefined : place,
      optional: place.initializer !== undefined,
      lost: place.initializer ? undefined : lost,
      // Another tool compiles it, perhaps in another way.
      doubt: lost && rt.project.options.noEmit ? { reason: 'it depends on how fields are compiled', place } : undefined,
    }),
  );
  runLater(making, making.run(args));
}

function whyUnparsed({ signature, parameters }: Making): string | undefined {
  if (parameters.some(({ name }) => !ts.isIdentifier(name)))
    return 'destructures a parameter, which CLASSIC mode cannot fill. Name each dependency as a parameter, or use `.proxy()`.';
  return signature && ts.isMethodDeclaration(signature)
    ? 'is made by a method, whose name CLASSIC mode takes for its only parameter. Wrap it in an arrow function.'
    : undefined;
}

/** A subclass without a constructor, to which the compiler adds one that hides its parent's parameters. */
function hidingSubclass({ rt: { project }, classes }: Making): string | undefined {
  const { target = ts.ScriptTarget.ES2022, useDefineForClassFields = true } = project.options;
  if (useDefineForClassFields && target >= ts.ScriptTarget.ES2022) return undefined;
  const isInitialised = (member: ts.ClassElement): boolean =>
    ts.isPropertyDeclaration(member) &&
    member.initializer !== undefined &&
    !ts.isPrivateIdentifier(member.name) &&
    !hasModifier(member, K.StaticKeyword);
  const builder = classes.findIndex(({ node }) => constructorOf(node));
  return classes
    .slice(0, Math.max(builder, 0))
    .find(({ node }) => project.owns(node) && node.members.some(isInitialised))?.name;
}
