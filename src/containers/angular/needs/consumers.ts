// What a class or a factory asks for, worked out once by running those of its parts that inject.
import ts from 'typescript';
import { ALWAYS } from '../../../conditions/condition';
import {
  alternatives,
  ancestry,
  Arr,
  assumedInstance,
  call,
  ClassValue,
  Closure,
  evaluate,
  isCertain,
  item,
  type Item,
  itemsOf,
  type Obj,
  requiredParameters,
  type Runtime,
  Unknown,
  unread,
  type Value,
} from '../../../evaluator';
import { cached } from '../../../project/collections';
import { constructorOf, hasModifier, K, parametersOf } from '../../../project/syntax';
import { unreadClassDecorator } from '../../shared/decorators';
import { kindOf } from '../definitions';
import type { Marks } from '../model/marks';
import type { Recorder } from '../model/recorder';
import type { Recipe } from '../providers';
import type { Compilation } from '../syntax/compilation';
import type { InjectionCalls } from '../syntax/injection-calls';
import { runTimeArgument, unknownArgument } from '../unknowns';
import { field, isRecord } from '../values';
import { baseArguments } from './base-arguments';
import { runMethods } from './methods';
import { dependencyRequests, parameterRequests, propertyRequests, undecoratedRequests } from './parameters';
import { Needs, type Request, requestsFor } from './requests';

export class Consumers {
  private readonly known = new Map<unknown, Needs>();

  constructor(
    private readonly rt: Runtime,
    private readonly recorder: Recorder,
    private readonly marks: Marks,
    private readonly calls: InjectionCalls,
    private readonly compilation: Compilation,
  ) {}

  /**
   * `entry` stands in for a place that the recipe does not have. With `makesCallback`, what a factory returns is
   * called in an injection context.
   */
  needsOf(recipe: Recipe, entry: ts.Node, makesCallback = false): Needs {
    const isPlainClass = recipe.kind === 'class' && recipe.deps === undefined && recipe.type instanceof ClassValue;
    return cached(this.known, isPlainClass ? recipe.type : recipe, () => {
      const needs = new Needs();
      if (recipe.kind === 'alias') {
        needs.requests.push(
          ...requestsFor(this.rt, recipe.value, { place: recipe.node ?? entry, written: recipe.node }),
        );
      } else if (recipe.kind === 'factory') {
        this.runFunction(
          needs,
          recipe.factory,
          this.fromDeps(needs, recipe.deps, recipe.factory, entry),
          makesCallback,
        );
      } else if (recipe.kind === 'class' && recipe.type instanceof ClassValue) {
        this.construct(needs, recipe.type, recipe.deps, entry);
      } else if (recipe.kind === 'class' && recipe.type instanceof Unknown && recipe.type.facts.source === 'unread') {
        // A class that is not known has dependencies that are not known, and that has to be counted.
        needs.requests.push({ token: recipe.type, when: ALWAYS, place: entry });
      }
      return needs;
    });
  }

  /** For a guard, an interceptor or an initializer, which Angular calls in an injection context. */
  needsOfCallback(fn: Closure): Needs {
    return cached(this.known, fn, () => {
      const needs = new Needs();
      const given = parametersOf(fn.node).slice(0, requiredParameters(fn));
      this.runFunction(needs, fn, given.map(runTimeArgument));
      return needs;
    });
  }

  /** Runs a root module's `ngDoBootstrap`, which Angular gives the application. */
  runBootstrapHook(needs: Needs, module: ClassValue): void {
    const { rt, recorder } = this;
    const hook = field(rt, module.prototype, 'ngDoBootstrap');
    if (!(hook instanceof Closure)) return;
    const application = recorder.reference(rt, needs, hook.node);
    recorder.record(rt, needs, true, () => call(rt, hook, assumedInstance(rt, module), [item(application)]));
  }

  private runFunction(needs: Needs, fn: Value, args: readonly Item[], makesCallback = false): void {
    const { rt } = this;
    const mayInject = ({ value }: { value: Value }): boolean =>
      // A library's wrapper around one of the project's functions shows no sign of what that does.
      value instanceof Closure && (this.calls.mayInject(value.node) || !value.scope.module.isProject);
    if (!alternatives(fn).some(mayInject)) return;
    const result = this.recorder.record(rt, needs, false, () => call(rt, fn, undefined, args));
    if (!(result instanceof Closure)) return;
    // Any other function that a factory returns may still use the factory's injector.
    const isInContext = makesCallback && rt.project.owns(result.node) && this.calls.mayInject(result.node);
    if (isInContext || this.calls.usesInjector(result.node)) {
      this.recorder.record(rt, needs, !isInContext, () =>
        call(rt, result, undefined, parametersOf(result.node).map(runTimeArgument)),
      );
    }
  }

  /** Adds the requests of a `deps` list, and returns the arguments that they give. */
  private fromDeps(needs: Needs, deps: Value, target: Value, entry: ts.Node): Item[] {
    const { rt } = this;
    const signature =
      target instanceof ClassValue ? constructorOf(target.node) : target instanceof Closure && target.node;
    const elements = typeof deps === 'object' ? itemsOf(rt, deps) : [];
    const parameters = signature && elements.every(isCertain) ? parametersOf(signature) : [];
    return elements.map((element, index) => {
      const receiver = parameters[index]?.dotDotDotToken ? undefined : parameters[index];
      const requests = dependencyRequests(rt, this.marks, element, element.node ?? entry, receiver);
      needs.requests.push(...requests);
      return this.argumentFor(needs, requests);
    });
  }

  private argumentFor(needs: Needs, [request]: readonly Request[]): Item {
    return item(request && this.recorder.valueFor(this.rt, needs, request));
  }

  private construct(needs: Needs, type: ClassValue, deps: Value, entry: ts.Node): void {
    const { rt } = this;
    const { classes, beyond } = ancestry(type);
    const builder = classes.find(({ node }) => constructorOf(node));
    const maker = builder ?? type;
    const compiled = maker.props.has('ɵfac') ? field(rt, maker, 'ɵfac') : undefined;
    if (compiled instanceof Closure && deps === undefined) this.runFunction(needs, compiled, []);
    const listed = deps ?? (isRecord(compiled) ? field(rt, compiled, 'deps') : undefined);
    let args: Item[] = [];
    if (listed !== undefined) args = this.fromDeps(needs, listed, builder, entry);
    else if (builder && compiled === undefined) args = this.fromParameters(needs, type, builder);
    if (beyond instanceof Unknown && beyond.facts.source === 'unread' && !builder) {
      needs.requests.push({ token: beyond, when: ALWAYS, place: type.node.name ?? type.node });
    }

    needs.requests.push(...classes.flatMap((each) => propertyRequests(this.marks, each)));

    const self = assumedInstance(rt, type);
    const usesInjector = classes.some(({ node }) => this.calls.usesInjector(node));
    const given = this.passedDown(classes, args);
    for (const each of classes.toReversed()) {
      // The methods that a library's constructor calls do a lot of work and seldom inject.
      const receiver = each.scope.module.isProject ? self : opaqueInstance(rt, each);
      this.initialise(needs, each, receiver, given.get(each) ?? [], usesInjector);
    }
    if (usesInjector) runMethods(rt, this.calls, classes, self, (body) => this.recorder.record(rt, needs, true, body));
  }

  /** The arguments of each constructor, where the first gets `args`. */
  private passedDown(classes: readonly ClassValue[], args: readonly Item[]): Map<ClassValue, readonly Item[]> {
    const { rt } = this;
    const given = new Map<ClassValue, readonly Item[]>();
    const builders = classes.filter(({ node }) => constructorOf(node));
    let passed: readonly Item[] | undefined = args;
    for (const type of builders) {
      const own: readonly Item[] = passed ?? constructorOf(type.node)?.parameters.map(unknownArgument) ?? [];
      given.set(type, own);
      if (type === builders.at(-1)) break;
      // What these arguments ask for is noted when the constructor itself runs.
      const list = this.recorder.record(rt, new Needs(), false, () => baseArguments(rt, type, own));
      passed = list instanceof Arr ? itemsOf(rt, list) : undefined;
    }
    return given;
  }

  private fromParameters(needs: Needs, type: ClassValue, builder: ClassValue): Item[] {
    const { rt } = this;
    const isMarked = (each: ClassValue): boolean =>
      kindOf(each) !== undefined || unreadClassDecorator(each) !== undefined;
    const isDecorated = isMarked(builder) || (builder !== type && isMarked(type) && builder.decorations.length > 0);
    return (constructorOf(builder.node)?.parameters ?? []).map((parameter) => {
      if (!isDecorated && !rt.project.owns(parameter)) return runTimeArgument(parameter);
      const requests = isDecorated
        ? parameterRequests(rt, this.marks, this.compilation, builder, parameter)
        : undecoratedRequests(builder, parameter);
      needs.requests.push(...requests);
      return this.argumentFor(needs, requests);
    });
  }

  /** Runs one class's own field initialisers and constructor. */
  private initialise(needs: Needs, type: ClassValue, self: Obj, args: readonly Item[], usesInjector: boolean): void {
    const { rt, recorder, calls } = this;
    const constructor = constructorOf(type.node);
    constructor?.parameters.forEach((parameter, index) => {
      const value = args[index]?.value;
      if (value && ts.isParameterPropertyDeclaration(parameter, constructor)) self.define(parameter.name.text, value);
    });
    for (const member of type.node.members) {
      if (!ts.isPropertyDeclaration(member) || hasModifier(member, K.StaticKeyword)) continue;
      const { name, initializer } = member;
      if (!initializer || !(calls.mayInject(initializer) || ts.isIdentifier(initializer))) continue;
      const value = recorder.record(rt, needs, false, () => {
        rt.frame = rt.newFrame(undefined, undefined, type.scope.module.isProject);
        return evaluate(rt, initializer, type.scope.child(rt.flow, { self, home: type.prototype }));
      });
      if (ts.isMemberName(name)) self.define(name.text, value);
    }
    if (!constructor || !(usesInjector || calls.mayInject(constructor))) return;
    const closure = new Closure(rt.flow, constructor, type.scope, type.prototype);
    recorder.record(rt, needs, false, () => call(rt, closure, self, args));
  }
}

function opaqueInstance(rt: Runtime, type: ClassValue): Obj {
  const instance = rt.object();
  instance.open = unread("it is a member of a library's class", type.node);
  return instance;
}
