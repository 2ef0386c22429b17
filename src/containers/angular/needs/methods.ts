// Runs the methods that use an injector, as callers may once their object is built.
import ts from 'typescript';
import {
  call,
  type ClassValue,
  Closure,
  type Item,
  type Obj,
  type Runtime,
  unread,
  type Value,
} from '../../../evaluator';
import type { Project } from '../../../project/project';
import { contains, findAll, hasModifier, isFunctionNode, isHidden, K, parametersOf } from '../../../project/syntax';
import { assignsField } from '../../shared/assignments';
import { holdsCoreType, INJECTOR_TYPES } from '../syntax/core-types';
import type { InjectionCalls } from '../syntax/injection-calls';
import { runTimeArgument, runTimeValue, unknownArgument } from '../unknowns';

/** `classes` is the object's class, then its bases. */
export function runMethods(
  rt: Runtime,
  calls: InjectionCalls,
  classes: readonly ClassValue[],
  self: Obj,
  record: (body: () => Value) => void,
): void {
  const methods = classes.flatMap((type) =>
    type.node.members.flatMap((member) => {
      const fn = ts.isPropertyDeclaration(member) ? member.initializer : member;
      const isMethod =
        fn &&
        isFunctionNode(fn) &&
        fn.body &&
        !ts.isConstructorDeclaration(fn) &&
        !hasModifier(member, K.StaticKeyword);
      return isMethod ? { type, fn, name: member.name?.getText() } : [];
    }),
  );
  const own = classes.flatMap(({ node }) => (rt.project.owns(node) ? node.members : []));
  forgetAssigned(
    self,
    methods.flatMap(({ fn }) => (rt.project.owns(fn) ? fn : [])),
  );
  for (const { type, fn, name } of methods) {
    const isOverridden = !name?.startsWith('#') && methods.find((each) => each.name === name)?.type !== type;
    if (isOverridden || !calls.usesInjector(fn)) continue;
    for (const field of fieldsFilledBy(fn, own)) self.define(field.name.getText(), runTimeValue(field));
    const closure = new Closure(rt.flow, fn, type.scope.child(rt.flow, { self }), type.prototype);
    const args = parametersOf(fn).map((parameter) => argumentFor(rt.project, parameter));
    record(() => call(rt, closure, self, args));
  }
}

/** Methods are called in any order, so a field that one assigns may no longer hold the injector that it was given. */
function forgetAssigned(self: Obj, methods: readonly ts.Node[]): void {
  for (const name of self.props.keys()) {
    if (typeof name !== 'string') continue;
    const method = methods.find((each) => assignsField(each, name));
    if (method) self.define(name, unread(`\`${name}\` changes at run time`, method));
  }
}

/** The fields that only one method fills, as in `this.mail ??= injector.get(Mail)`. Its first call finds them empty. */
function fieldsFilledBy(method: ts.Node, members: readonly ts.ClassElement[]): ts.PropertyDeclaration[] {
  return members.filter(ts.isPropertyDeclaration).filter((field) => {
    const isEmpty = !field.initializer || /^(null|undefined)$/.test(field.initializer.getText());
    if (!isEmpty || !isHidden(field) || hasModifier(field, K.Decorator)) return false;
    const fillers = members.filter((member) => assignsField(member, field.name.getText()));
    return fillers.length > 0 && fillers.every((member) => contains(member, method));
  });
}

/** A caller may pass anything. But where it may pass an injector, that is likely to have what the object's own lacks. */
function argumentFor(project: Project, parameter: ts.ParameterDeclaration): Item {
  const { checker } = project.types;
  const mayHoldInjector = (name: ts.Identifier): boolean => {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(name));
    return (
      holdsCoreType(project, type, INJECTOR_TYPES) || (/injector/i.test(name.text) && mayHideInjector(checker, type))
    );
  };
  const mayPassInjector = findAll(parameter, ts.isIdentifier).some(mayHoldInjector);
  return mayPassInjector ? unknownArgument(parameter) : runTimeArgument(parameter);
}

/** Whether only a name can tell: for `any`, a list, a function, or a type that is shaped like an injector or gives one. */
function mayHideInjector(checker: ts.TypeChecker, declared: ts.Type): boolean {
  const type = checker.getApparentType(declared);
  if (type.isUnion()) return type.types.some((part) => mayHideInjector(checker, part));
  if (!type.isClassOrInterface() || type.getCallSignatures().length > 0) return true;
  return type.getProperties().some(({ name }) => /^get$|injector/i.test(name));
}
