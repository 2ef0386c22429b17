// What the container asks for when it calls a constructor or a method.
import { isBuiltin } from 'node:module';
import ts from 'typescript';
import { type Cause, guess } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  asToken,
  ClassValue,
  type Item,
  memberNode,
  type Single,
  unread,
  wrapperDoubt,
} from '../../evaluator';
import type { Advice } from '../../graph/graph';
import { perNode } from '../../project/collections';
import { shapeOf } from '../../project/module-shape';
import { packageNameOf } from '../../project/packages';
import type { Project } from '../../project/project';
import { constructorOf, excerpt, parametersOf } from '../../project/syntax';
import { neededParameters } from '../shared/needed-parameters';
import { explainErasure, hasAbstractMembers, isErased, nameOf } from '../shared/tokens';
import { hasOwnProvider, injectionsOf } from './injections';
import { isOtherThanClass } from './keys';
import { type AdonisNeed, type AdonisStore, FOLD, type Target } from './records';
import type { AdonisSession } from './session';

interface Signature {
  readonly owner: ClassValue;
  /** The class or the method, as the place for `@inject()`. */
  readonly node: ts.Node;
  readonly parameters: readonly ts.ParameterDeclaration[];
}

const UNASKED = 'nothing that could be followed has the container fill it';
const HOLE: Advice = {
  text: "It is given `undefined` past its last parameter, as a route's middleware is without options, and the container tries to inject that. Remove `@inject()` here.",
};

function signatureOf({ type, member }: Target): Signature | undefined {
  for (const owner of ancestry(type).classes) {
    const found = member === undefined ? constructorOf(owner.node) : memberNode(owner, member);
    if (!found) continue;
    const fn = ts.isPropertyDeclaration(found) ? found.initializer : found;
    const parameters = fn && ts.isFunctionLike(fn) ? parametersOf(fn) : [];
    return { owner, node: member === undefined ? owner.node : found, parameters };
  }
  return undefined;
}

function requiredOf(
  { rt }: AdonisSession,
  { owner, parameters }: Signature,
  { type, member }: Target,
): ts.ParameterDeclaration[] {
  return neededParameters(rt.project, parameters, member === undefined && owner !== type);
}

/** Why an unbound class is of no use to whoever asks for it. A project's own constructor has sites of its own. */
export function whyNotBuilt(session: AdonisSession, target: Target, need: AdonisNeed): Advice | undefined {
  const { type } = target;
  const isLibrarys = !type.scope.module.isProject;
  if (hasAbstractMembers(type) || (isLibrarys && isDeclaredAbstract(session.rt.project, need)))
    return { text: 'It is abstract, and would be built as it is. Bind an implementation to it.' };
  return isLibrarys ? whyOnlyBound(session, target) : undefined;
}

/** Set where a constructor takes what the container cannot supply, so that only a binding gives an instance. */
export function whyOnlyBound(session: AdonisSession, target: Target): Advice | undefined {
  const { type, given } = target;
  const signature = given.isOpen || hasOwnProvider(type) ? undefined : signatureOf(target);
  if (!signature) return undefined;
  const injections = injectionsOf(session, target);
  const isLost = ({ value }: Item, index: number): boolean =>
    !given.filled[index] && alternatives(value).every((each) => isErased(session.rt, each.value));
  return requiredOf(session, signature, target).length > Math.max(given.filled.length, injections.length) ||
    injections.some(isLost)
    ? { text: 'The container cannot call its constructor. Bind it, or list the provider that does.' }
    : undefined;
}

// A library's JavaScript does not say which classes are abstract; its declarations do.
function isDeclaredAbstract(project: Project, { receiver }: AdonisNeed): boolean {
  const annotation = project.owns(receiver) && ts.isParameter(receiver) ? receiver.type : undefined;
  const symbol = annotation && ts.isTypeReferenceNode(annotation) && project.types.symbolOf(annotation.typeName);
  const declarations = symbol ? (symbol.declarations ?? []) : [];
  return declarations.some((each) => (ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Abstract) !== 0);
}

/** `isPresumed`: nothing is known to ask for the target. */
export function targetNeeds(
  session: AdonisSession,
  target: Target,
  store: AdonisStore,
  isPresumed: boolean,
): AdonisNeed[] {
  const { type, member, given } = target;
  const { survey, host, rt } = session;
  const signature = signatureOf(target);
  if (!signature || (isPresumed && survey.filled.has(signature.node))) return [];
  if (!isPresumed) survey.filled.add(signature.node);
  const injections = injectionsOf(session, target);
  const isMethod = member !== undefined;
  const doubtAt = (index: number): Cause | undefined => {
    if (hasOwnProvider(type)) return { reason: 'its class has a `containerProvider` of its own', place: type.node };
    if (given.isOpen && index >= given.filled.length)
      return { reason: 'runtime values that could not be read may fill it', place: signature.node };
    return isMethod ? undefined : session.mayBeBound(store, type);
  };

  const needs = injections.flatMap((injection, index) => {
    const place = signature.parameters[index] ?? injection.node;
    if (given.filled[index] || !place) return [];
    return alternatives(asToken(rt, injection.value)).map(({ value: token, when }): AdonisNeed => {
      const lost = whyLost(session, token, place);
      return { token, when, place, receiver: place, parent: type, fleeting: isMethod, lost, doubt: doubtAt(index) };
    });
  });
  // Of a method whose caller is not known, what cannot be injected is taken to be a runtime value.
  const asked = isPresumed && isMethod ? needs.filter(({ lost }) => !lost) : needs;
  for (const { place, token, lost } of isMethod ? asked : []) {
    const name = lost ? excerpt((place as ts.ParameterDeclaration).type) : nameOf(token);
    if (rt.project.owns(place)) session.methodInjections.push({ place, token: name, effect: 'filled' });
  }
  if (isPresumed) {
    const when = guess({ reason: UNASKED, place: signature.node });
    return host && !isMethod ? asked : asked.map((need) => ({ ...need, when }));
  }
  const start = Math.max(injections.length, given.filled.length);
  const unfilled = requiredOf(session, signature, target).slice(start);
  const decorator = decoratorDoubt(signature, target);
  const hasHole = injections.length > 0 && given.filled.includes(false, injections.length);
  const place = ts.getNameOfDeclaration(signature.node as ts.Declaration) ?? signature.node;
  return [
    ...needs,
    ...(hasHole ? [{ token: undefined, place, lost: HOLE, doubt: doubtAt(0) }] : []),
    ...unfilled.map((place, index) => ({
      token: unread('its type is not recorded', place.type ?? place.name),
      place,
      lost: explainUnfilled(session, target, signature),
      doubt: doubtAt(start + index) ?? decorator ?? (isMethod ? undefined : host),
    })),
  ];
}

/** A decorator may supply arguments itself: one that is not read, or one that has wrapped a method. */
function decoratorDoubt({ owner }: Signature, { member }: Target): Cause | undefined {
  const unreadOne = owner.decorations.find((each) => each.member === member && each.unread);
  return unreadOne?.unread?.cause ?? wrapperDoubt(owner.prototype, member);
}

function explainUnfilled({ rt }: AdonisSession, { type, member }: Target, { node }: Signature): Advice {
  const name = member === undefined ? type.name : `${type.name}.${String(member)}()`;
  if (!rt.project.options.emitDecoratorMetadata)
    return { text: `The parameter types of \`${name}\` are not recorded. Turn on \`emitDecoratorMetadata\`.` };
  const from = rt.project.uses('@adonisjs/core') ? '@adonisjs/core' : FOLD;
  return {
    text: `Nothing records the parameter types of \`${name}\`, so the container cannot fill them. Add \`@inject()\`.`,
    remedy: { kind: 'add-decorator', place: node, name: 'inject', from },
  };
}

function whyLost({ rt }: AdonisSession, token: Single, place: ts.Node): Advice | undefined {
  const written = `\`${excerpt((place as ts.ParameterDeclaration).type ?? place)}\``;
  if (lacksReflectMetadata(rt.project))
    return { text: "`@inject()` needs `Reflect.getMetadata`. Import 'reflect-metadata' first." };
  if (isErased(rt, token)) return explainErasure(rt, place, 'Use a class, which may be abstract, as its type.');
  if (token === undefined) return { text: `${written} gives no class when this code runs. Check for a file cycle.` };
  return isOtherThanClass(token)
    ? { text: `${written} is not declared with \`class\`, so the container refuses to inject it.` }
    : undefined;
}

/** Any other package might bring it in, so this holds only of a program that imports nothing but the container. */
const lacksReflectMetadata = perNode(
  (project: Project): boolean =>
    project.files.every(
      (file) =>
        project.filesWith('reflect-metadata', [file]).length === 0 &&
        [...shapeOf(file).specifiers.values()].every(
          (each) =>
            isBuiltin(each.text) ||
            packageNameOf(each.text) === FOLD ||
            project.fileFor(each.text, file, each) !== undefined,
        ),
    ) && !project.program.getSourceFiles().some(({ fileName }) => fileName.includes('/reflect-metadata/')),
);
