// The requests that are declared rather than run: a constructor's parameters, a `deps` list and marked properties.
import ts from 'typescript';
import { ALWAYS } from '../../../conditions/condition';
import {
  Arr,
  type ClassValue,
  getOwnMetadata,
  type Item,
  itemsOf,
  type Runtime,
  typeValue,
  unread,
} from '../../../evaluator';
import type { Advice } from '../../../graph/graph';
import { decoratorsOf, excerpt, K } from '../../../project/syntax';
import { assignsField } from '../../shared/assignments';
import { explainErasure, isErased } from '../../shared/tokens';
import { kindOf } from '../definitions';
import type { Mark, Marks } from '../model/marks';
import type { Compilation } from '../syntax/compilation';
import { casesOf, field, isRecord, lateValue } from '../values';
import { type Flags, flagsOf, type Request, requestsFor } from './requests';

const NAME_A_TOKEN = 'Name a token with `@Inject(...)`.';

function flagsIn(marks: readonly Mark[]): Flags {
  const has = (wanted: string): boolean => marks.some(({ name }) => name === wanted);
  return { optional: has('Optional'), self: has('Self'), skipSelf: has('SkipSelf'), host: has('Host') };
}

/** The requests for one element of `deps`: a token, a list of marks around one, or a compiled `{ token, optional }`. */
export function dependencyRequests(
  rt: Runtime,
  known: Marks,
  element: Item,
  place: ts.Node,
  receiver?: ts.Node,
): Request[] {
  const { value, when } = element;
  if (isRecord(value) && value.props.has('token')) {
    const isAttribute = value.props.has('attribute');
    return isAttribute ? [] : requestsFor(rt, field(rt, value, 'token'), { ...flagsOf(rt, value), place }, when);
  }
  const parts = value instanceof Arr ? itemsOf(rt, value) : [element];
  const marks = parts.flatMap((part) => known.of(part.value) ?? []);
  const named = parts.findLast((part) => !known.of(part.value));
  const token = marks.find(({ name }) => name === 'Inject')?.token ?? named?.value;
  return requestsFor(rt, token, { ...flagsIn(marks), place, written: named?.node, receiver }, when);
}

/** The requests for one parameter of the constructor that `type` declares. */
export function parameterRequests(
  rt: Runtime,
  known: Marks,
  compilation: Compilation,
  type: ClassValue,
  parameter: ts.ParameterDeclaration,
): Request[] {
  const index = parameter.parent.parameters.indexOf(parameter);
  const marks = known.onConstructors.get(type)?.filter((mark) => mark.index === index) ?? [];
  const shape = { ...flagsIn(marks), place: parameter, receiver: parameter };
  const explicit = marks.find(({ name }) => name === 'Inject');
  if (marks.some(({ name }) => name === 'Attribute')) return [];
  if (explicit) {
    const { token, written } = explicit;
    return requestsFor(rt, compilation.isUncompiled ? token : (token ?? lateValue(rt, written)), { ...shape, written });
  }
  const doubt = type.decorations.find((each) => each.member === undefined && each.index === index && each.unread);
  if (doubt) return requestsFor(rt, doubt.unread, shape);

  // With no types to go by, the JIT compiler counts the parameters, and a default value ends the count.
  if (parameter.initializer && compilation.mayLackTypes(type.node.getSourceFile())) return [];
  const annotation = withoutNull(parameter.type);
  const token = rt.attempt(() => typeValue(rt, annotation, type.scope));
  const isNothing = casesOf(rt, token).every(({ value }) => value === undefined || isErased(rt, value));

  if (isNothing) return lostRequest(parameter, explainErasure(rt, parameter, NAME_A_TOKEN), shape);
  const missing = compilation.whyNoTypes(type.node.getSourceFile());
  if (missing) return lostRequest(parameter, { text: `${missing} Or use \`inject()\`.` }, shape);
  const emitted = compilation.isUncompiled ? itemsOf(rt, getOwnMetadata(type, 'design:paramtypes'))[index] : undefined;
  const isEarly = emitted !== undefined && emitted.value === undefined;
  return requestsFor(rt, isEarly ? undefined : token, { ...shape, written: annotation });
}

/** Angular passes nothing to the constructor of a class without a decorator, and refuses one that needs arguments. */
export function undecoratedRequests(type: ClassValue, parameter: ts.ParameterDeclaration): Request[] {
  if (parameter.initializer ?? parameter.dotDotDotToken) return [];
  return lostRequest(parameter, {
    text: `\`${type.name}\` has no decorator, so Angular cannot tell what to pass for \`${excerpt(parameter.name)}\`. Add \`@Injectable()\`.`,
    remedy: kindOf(type)
      ? undefined
      : { kind: 'add-decorator', place: type.node, name: 'Injectable', from: '@angular/core' },
  });
}

/** The properties that count on `@Inject` alone for their value. */
export function propertyRequests({ ignored }: Marks, type: ClassValue): Request[] {
  return ignored.flatMap(({ name, target, written }) => {
    if (name !== 'Inject' || !ts.isPropertyDeclaration(target) || target.parent !== type.node) return [];
    const isSetOtherwise =
      target.initializer !== undefined ||
      decoratorsOf(target).length > 1 ||
      assignsField(type.node, target.name.getText());
    const text = `Angular ignores \`@Inject\` on a property. Initialise it with \`inject(${excerpt(written)})\`.`;
    return isSetOtherwise ? [] : lostRequest(target, { text });
  });
}

function lostRequest(
  place: ts.ParameterDeclaration | ts.PropertyDeclaration,
  lost: Advice,
  flags: Flags = {},
): Request[] {
  return [{ ...flags, token: unread('its type gives no token', place.type ?? place.name), when: ALWAYS, place, lost }];
}

/** Angular's compiler takes `Mailer | null` for `Mailer`. */
function withoutNull(type: ts.TypeNode | undefined): ts.TypeNode | undefined {
  const isNull = (part: ts.TypeNode): boolean => ts.isLiteralTypeNode(part) && part.literal.kind === K.NullKeyword;
  const parts = type && ts.isUnionTypeNode(type) ? type.types.filter((part) => !isNull(part)) : [];
  return parts.length === 1 ? parts[0] : type;
}
