// Calls that may fill a collection in a way that the settings do not describe.
import ts from 'typescript';
import type { Cause } from '../../conditions/condition';
import {
  Arr,
  type Call,
  Closure,
  couldSupply,
  derive,
  Fn,
  isProjects,
  Obj,
  type Single,
  Unknown,
  type Value,
} from '../../evaluator';
import { addTo } from '../../project/collections';
import { excerpt } from '../../project/syntax';
import { packageOf } from '../shared/tokens';
import type { CustomSession } from './session';

interface Use {
  readonly callee: Value;
  readonly call: Call;
  /** The object is the receiver of the call, not an argument. */
  readonly isMethod: boolean;
}

export class UnreadUses {
  /** By object. Which objects are collections is known only once something is registered on them. */
  private readonly uses = new Map<Value, Use[]>();

  constructor(private readonly session: CustomSession) {}

  note(callee: Value, call: Call): void {
    const { api } = this.session;
    const { self, args, node } = call;
    const isOwnMethod = callee instanceof Closure && api.is(callee.node.parent, api.description.register);
    if (!node || !(callee instanceof Unknown || isOwnMethod)) return;
    if (typeof self === 'object') addTo(this.uses, self, { callee, call, isMethod: true });
    if (isOwnMethod) return;
    for (const value of args.flatMap((each) => withFields(each.value)))
      if (typeof value === 'object') addTo(this.uses, value, { callee, call, isMethod: false });
  }

  gapFor(token: Single): Cause | undefined {
    const { collections, rt } = this.session;
    for (const collection of collections) {
      const use = this.uses.get(collection)?.find((each) => this.mayRegister(each, token));
      if (use) {
        const { node } = use.call;
        const name = excerpt(node && ts.isCallExpression(node) ? node.expression : node);
        return {
          reason: `\`${name}\` may register it, and is neither read nor described in the settings`,
          place: node,
        };
      }
      if (!(collection instanceof Unknown) || isProjects(rt, token)) continue;
      // A library's container may come with services of its own.
      const { node } = collection.facts;
      if (packageOf(token) !== undefined || typeof token === 'symbol' || (node && ts.isParameter(node)))
        return { reason: 'the library that made the container may register it', place: node };
    }
    return undefined;
  }

  private mayRegister({ callee, call: { rt, args, node }, isMethod }: Use, token: Single): boolean {
    const values = args.map(({ value }) => value);
    if (!isMethod) return couldSupply(rt, derive([callee, ...values], node), token);
    const given = values.flatMap(withFields);
    if (given.includes(token) || (values[0] instanceof Unknown && values.length > 1)) return true;
    const isForEffect = node !== undefined && ts.isExpressionStatement(node.parent);
    return callee instanceof Unknown && isForEffect && !isProjects(rt, token);
  }
}

/** A value, and what it holds if it is an options object or a list. */
function withFields(value: Value): Value[] {
  if (!(value instanceof Obj) || value instanceof Fn) return [value];
  const items = value instanceof Arr ? value.items : [];
  return [value, ...[...value.props.values(), ...items].map((each) => each.value)];
}
