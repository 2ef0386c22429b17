import type ts from 'typescript';
import {
  alternatives,
  ancestry,
  argument,
  type Call,
  ClassValue,
  Closure,
  type Key,
  memberNode,
  type Obj,
  type Value,
} from '../../evaluator';
import type { MethodInjection } from '../../graph/wiring';
import { addTo } from '../../project/collections';
import { constructorOf, isFunctionNode, parametersOf } from '../../project/syntax';
import { decoratorFactory } from '../shared/decorators';
import { nameOf } from '../shared/tokens';

/** What a decorator named in `inject` says of a parameter or a property. */
export interface Mark {
  readonly place: ts.Node;
  readonly member: Key | undefined;
  readonly index: number | undefined;
  /** Undefined where the decorator has no argument. */
  readonly named: { readonly token: Value; readonly written: ts.Node | undefined } | undefined;
  /** The decorator as it is written, which may wrap the one that is named. */
  readonly decorator: ts.Node | undefined;
  /** The project declares the decorator, so it cannot be another container's of the same name. */
  readonly isOwn: boolean;
}

export class Marks {
  private readonly byClass = new Map<Obj, Mark[]>();

  of(type: ClassValue): readonly Mark[] {
    return this.byClass.get(type) ?? [];
  }

  /** The result of a call such as `Inject(TOKEN)`. */
  decorator(callee: Value, call: Call): Value {
    const [first] = call.args;
    const named = first && { token: argument(call, 0), written: first.node };
    const isOwn = callee instanceof Closure && call.rt.project.owns(callee.node);
    return decoratorFactory('inject', (_, { rt, type, member, index }) => {
      const place = type instanceof ClassValue ? placeOf(type, member, index) : undefined;
      if (place) addTo(this.byClass, type, { place, member, index, named, decorator: rt.decorating?.node, isOwn });
    })(call);
  }

  methodInjections(built: readonly ClassValue[]): MethodInjection[] {
    const known = new Set<Obj>(built.flatMap((type) => ancestry(type).classes));
    return [...this.byClass]
      .flatMap(([type, marks]) => marks.filter(({ isOwn }) => isOwn || known.has(type)))
      .filter(({ member, index }) => member !== undefined && index !== undefined)
      .map(({ place, named }) => {
        const written = (place as ts.ParameterDeclaration).type?.getText() ?? 'a dependency';
        const token = named ? nameOf(alternatives(named.token)[0]?.value, named.written) : written;
        return { place, token, effect: 'filled' };
      });
  }
}

function placeOf(type: ClassValue, member: Key | undefined, index: number | undefined): ts.Node | undefined {
  const owner = member === undefined ? constructorOf(type.node) : memberNode(type, member);
  if (index === undefined) return member === undefined ? undefined : owner;
  return owner && isFunctionNode(owner) ? parametersOf(owner)[index] : undefined;
}
