// The service providers and preloads that an `adonisrc` file lists.
import type ts from 'typescript';
import { ALWAYS, and, type Condition, guess, NEVER, not, or } from '../../conditions/condition';
import {
  alternatives,
  ancestry,
  call,
  ClassValue,
  Closure,
  construct,
  getProperty,
  item,
  type Item,
  itemsOf,
  Obj,
  Unknown,
  type Value,
} from '../../evaluator';
import { defaultExportOf } from './builds';
import type { AdonisSession } from './session';

const REGISTERS = /container\s*\.\s*(bind|bindValue|singleton|alias|swap|when|contextualBinding)\(/;

interface Provider {
  readonly type: ClassValue;
  readonly instance: Value;
  readonly entry: Item;
}

export class RcFile {
  /** Its default export, once it is read. */
  value: Value;
  private providers: readonly Provider[] = [];

  constructor(
    private readonly session: AdonisSession,
    private readonly app: Obj,
    private readonly isWeb: Condition,
  ) {}

  read(): void {
    const { rt, context } = this.session;
    this.value = rt.attempt(() => rt.modules.ofSource(context.entry).exportOf('default', undefined));
  }

  createProviders(): void {
    this.providers = this.entriesOf('providers').flatMap((entry) => this.providersOf(entry));
  }

  runProviders(hook: string): void {
    const { rt } = this.session;
    for (const { type, instance, entry } of this.providers) {
      rt.attempt(() => {
        const method = getProperty(rt, instance, hook);
        const isWanted = hook === 'register' || type.scope.module.isProject || mayRegister(type, method);
        return method !== undefined && isWanted ? call(rt, method, instance, [], entry.node) : undefined;
      }, entry.when);
    }
  }

  runPreloads(): void {
    for (const entry of this.entriesOf('preloads')) this.preload(entry);
  }

  /** The lazy imports of a list in the rc file, each under the environments that it is for. */
  private entriesOf(list: string): Item[] {
    const { rt } = this.session;
    const read = (): Item[] =>
      itemsOf(rt, getProperty(rt, this.value, list)).flatMap((entry) =>
        alternatives(entry.value, entry.when).map(({ value, when }) => {
          if (!(value instanceof Obj) || value instanceof Closure) return { ...entry, value, when };
          const environments = this.runsIn(getProperty(rt, value, 'environment'), entry.node);
          return { ...entry, value: getProperty(rt, value, 'file'), when: and(when, environments) };
        }),
      );
    return rt.task(ALWAYS, read, () => []).filter(({ when }) => when !== NEVER);
  }

  private runsIn(environments: Value, place: ts.Node | undefined): Condition {
    if (environments === undefined) return ALWAYS;
    const conditionOf = (name: Value): Condition => {
      if (name === 'web' || name === 'console') return name === 'web' ? this.isWeb : not(this.isWeb);
      return name === 'test' ? NEVER : guess({ reason: 'it is registered only in some environments', place });
    };
    return itemsOf(this.session.rt, environments).reduce((all, { value }) => or(all, conditionOf(value)), NEVER);
  }

  private providersOf(entry: Item): Provider[] {
    const { rt, unreadParts, wiringCalls } = this.session;
    const loaded = rt.attempt(() => defaultExportOf(rt, entry.value, entry.node), entry.when);
    return alternatives(loaded, entry.when).flatMap(({ value: type, when }) => {
      if (type instanceof Unknown) unreadParts.push(type);
      if (!(type instanceof ClassValue)) return [];
      // A provider is the composition root, whichever of its methods looks something up.
      for (const { body } of type.node.members as readonly { body?: ts.Node }[]) if (body) wiringCalls.add(body);
      const instance = rt.attempt(() => construct(rt, type, [item(this.app)], entry.node), when);
      return { type, instance, entry: { ...entry, when } };
    });
  }

  private preload({ value, when, node }: Item): void {
    const { rt, wiringCalls, unreadParts } = this.session;
    if (value instanceof Unknown) unreadParts.push(value);
    const before = rt.project.files.filter((file) => !rt.modules.hasRun(file));
    rt.attempt(() => call(rt, value, undefined, [], node), when);
    for (const file of before) if (rt.modules.hasRun(file)) wiringCalls.add(file);
  }
}

// A library's later hooks mostly load views and models, which costs much and tells nothing.
function mayRegister(type: ClassValue, hook: Value): boolean {
  if (!(hook instanceof Closure)) return false;
  const text = hook.node.getText();
  const members = ancestry(type).classes.flatMap(({ node }) => [...node.members]);
  const helpers = members.filter(({ name }) => name && text.includes(`this.${name.getText()}(`));
  return [hook.node, ...helpers].some((each) => REGISTERS.test(each.getText()));
}
