// What a registration's methods and callbacks ask for once it has been made.
import ts from 'typescript';
import { ALWAYS, and, type Condition } from '../../conditions/condition';
import { alternatives, call, Closure, Fn, item, Obj, outside, Promised, type Value } from '../../evaluator';
import { excerpt, type FunctionNode, isFunctionNode, parametersOf } from '../../project/syntax';
import { classOfInstance } from '../shared/calls/instances';
import { helperCalls } from '../shared/helper-calls';
import { whereCalled } from '../shared/inherited';
import type { Making } from './making';

/** Runs the functions that could read a kept `cradle` or container; without one, only those that are seen to use a container. */
export function runLater(making: Making, made: Value, cradle?: Obj): void {
  const { rt, session, binding, signature, era } = making;
  const { path } = rt.flow;
  const done = new Set([signature]);
  const met = new Set([made]);
  // Each with the `this` that it is called with.
  const pending: [Value, Value][] = [[made, undefined]];
  const doubtful: { method: Closure; self: Value; when: Condition }[] = [];
  const add = (value: Value, self?: Value): void => {
    for (const { value: each } of alternatives(value)) {
      if (!met.has(each)) pending.push([each, self]);
      met.add(each);
    }
  };
  const addInner = (code: ts.Node): void => {
    for (const closure of functionsIn(code).map((node) => rt.closures.get(node)))
      if (closure && closure.era >= era) add(closure);
  };
  const isWanted = ({ node }: Closure): boolean =>
    rt.project.owns(node) &&
    !done.has(node) &&
    !session.generic.has(node) &&
    (cradle !== undefined || making.hasContainer || session.context.leads.has(node)) &&
    // A helper runs when its callers do, under their guards.
    !helperCalls(node);
  const run = (fn: Closure, self: Value, when: Condition): void => {
    const args = parametersOf(fn.node).map((each) =>
      item(outside(`\`${excerpt(each.name)}\` is given at run time`, each, { inputs: undefined })),
    );
    add(session.within(binding, true, () => rt.attempt(() => call(rt, fn, self, args), when)));
    addInner(fn.node);
  };
  const runPending = (when: Condition): void => {
    for (const [value, self] of pending) {
      if (value instanceof Closure && isWanted(value) && (self !== undefined || value.era >= era)) {
        done.add(value.node);
        const isCalled = whereCalled(rt.project, classOfInstance(rt, self, undefined), value.node);
        if (isCalled === ALWAYS) run(value, self, when);
        else doubtful.push({ method: value, self, when: and(when, isCalled) });
      } else if (value instanceof Promised) {
        add(value.value);
      } else if (value instanceof Obj && !(value instanceof Fn) && value.era >= era) {
        const own = membersOf(value);
        for (const member of own) add(member, member instanceof Obj && member.era >= era ? value : undefined);
        if (value === made || (cradle && own.includes(cradle)))
          for (const method of methodsOf(value)) add(method, value);
      }
    }
    pending.length = 0;
  };

  if (signature) addInner(signature);
  runPending(path);
  // A doubtful method has made its callbacks by now only if code that does run has called it.
  for (const { method } of doubtful) addInner(method.node);
  runPending(path);
  for (const { method, self, when } of doubtful) {
    run(method, self, when);
    runPending(when);
  }
}

function membersOf({ props }: Obj): Value[] {
  return [...props.values()].map(({ value, get }) => get ?? value);
}

function methodsOf({ proto }: Obj): Value[] {
  return proto instanceof Obj ? [...membersOf(proto), ...methodsOf(proto)] : [];
}

/** The functions directly inside some code. */
function functionsIn(code: ts.Node): FunctionNode[] {
  const found: FunctionNode[] = [];
  const visit = (node: ts.Node): void => {
    if (isFunctionNode(node)) found.push(node);
    else ts.forEachChild(node, visit);
  };
  ts.forEachChild(code, visit);
  return found;
}
