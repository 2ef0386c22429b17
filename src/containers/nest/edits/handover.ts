// After an edit, a root takes over from its predecessor the modules and the sites that the edit cannot have changed.
import type ts from 'typescript';
import { ALWAYS, type Condition, NEVER } from '../../../conditions/condition';
import { type Obj, type Single, valuesOf } from '../../../evaluator';
import type { Site } from '../../../graph/graph';
import { isSameList, perNode } from '../../../project/collections';
import { isTypedBySites } from '../declared-types';
import { type Definition, exportCondition } from '../module-definition';
import { type Injector, throughReExports } from '../injector';
import { type Held, type Import, NestModule } from '../modules';
import type { NestRoot } from '../root';
import { type Edited, editedAmong } from './edited';

type Keyed = ReadonlySet<Single> | ReadonlyMap<Single, unknown>;

/** Why a token is missing depends on the whole root, and the class that a token was made for may be in any file. */
const areSettled = perNode((sites: readonly Site[]) =>
  sites.every(({ resolution: { advise, gap, lost }, declared }) => !advise && !gap && !lost && !declared?.madeFor),
);

const holdsEdited = editedAmong((held: Held[]) => held.flatMap(({ provider }) => [provider.type, provider.token]));

const importsEdited = editedAmong(({ imports }: Definition) => valuesOf(imports));

export class Handover {
  /** The predecessor's modules that have not been taken over. */
  private readonly left = new Map<Obj, NestModule>();
  /** Those that have, each with the condition that it had. */
  private readonly kept = new Map<NestModule, Condition>();
  private readonly fresh = new Map<Obj, NestModule>();

  constructor(
    private readonly predecessor: NestRoot,
    private readonly edited: Edited,
  ) {
    for (const module of predecessor.modules) this.left.set(module.value, module);
  }

  /** The predecessor's very module, where what it holds still holds. Otherwise an empty one. */
  moduleFor(value: Obj, definition: Definition, anchor: ts.Node | undefined): NestModule {
    const old = this.left.get(value);
    if (old?.definition !== definition || !this.mayKeep(old, anchor)) {
      const module = new NestModule(value, definition, anchor);
      this.fresh.set(value, module);
      return module;
    }
    this.left.delete(value);
    this.kept.set(old, old.when);
    old.when = NEVER;
    if (old.anchor !== anchor) moveAnchor(old, anchor);
    return old;
  }

  isKept(module: NestModule): boolean {
    return this.kept.has(module);
  }

  /** Whether a module's entries are sure to be the same modules as before. */
  keepsImports(module: NestModule): boolean {
    return this.isKept(module) && !importsEdited(module.definition, this.edited);
  }

  /** False once the scan has found a kept module under another condition. Nothing can be taken over then. */
  get holds(): boolean {
    let holds = true;
    this.kept.forEach((when, module) => (holds &&= module.when === when));
    return holds;
  }

  /** Takes a kept module's sites from it, unless all found tokens that are still provided in the same way. */
  dropDoubtfulSites(injector: Injector): void {
    const doubtful = this.doubtfulTokens(injector);
    for (const module of this.kept.keys()) {
      if (module.sites && areSettled(module.sites) && !sharesKey(module.injected, doubtful)) continue;
      module.sites = undefined;
      module.injected.clear();
    }
  }

  private mayKeep(old: NestModule, anchor: ts.Node | undefined): boolean {
    return (
      (old.anchor === anchor || mayChangeAnchor(old)) &&
      old.created.length === 0 &&
      !isTypedBySites(old.scope) &&
      !holdsEdited(old.held, this.edited)
    );
  }

  private doubtfulTokens({ exporters }: Injector): Set<Single> {
    const changed = new Set([...this.left.values(), ...this.fresh.values()]);
    const passingOnOtherwise = [...changed].filter(
      ({ value }) => !passOnAlike(this.left.get(value), this.fresh.get(value)),
    );
    const starts = passingOnOtherwise.map((module) => ({ module, when: ALWAYS }));
    for (const { module } of throughReExports(starts)) changed.add(module);

    const tokens = new Set<Single>(this.predecessor.injector.assumed.keys());
    for (const { held } of changed) for (const { provider } of held) tokens.add(provider.token);
    // Which of several comes first may depend on the order of all modules.
    for (const [token, modules] of exporters) if (modules.length > 1) tokens.add(token);
    return tokens;
  }
}

function sharesKey(one: Keyed, other: Keyed): boolean {
  if (one.size > other.size) return sharesKey(other, one);
  for (const key of one.keys()) if (other.has(key)) return true;
  return false;
}

/** An edit to the file that imports a module gives it another anchor, which a test's override may have taken for its place. */
function mayChangeAnchor({ anchor, held }: NestModule): boolean {
  return (
    anchor !== undefined && !held.some(({ provider }) => provider.dependencies?.some(({ place }) => place === anchor))
  );
}

function moveAnchor(module: NestModule, anchor: ts.Node | undefined): void {
  for (const { registration } of module.held) if (registration.place === module.anchor) registration.place = anchor;
  if (module.sites?.some(({ reportAt }) => reportAt === module.anchor)) module.sites = undefined;
  module.anchor = anchor;
}

/** Whether two versions of a module bring the same other modules into the same sight. */
function passOnAlike(one: NestModule | undefined, other: NestModule | undefined): boolean {
  return one !== undefined && other !== undefined && isSameList(passedOnBy(one), passedOnBy(other));
}

function passedOnBy({ definition, imports, when, isLazy }: NestModule): unknown[] {
  const reExport = ({ module, entry }: Import): unknown[] => {
    const exported = exportCondition(definition, module.definition.type);
    return exported === NEVER ? [] : [module.value, entry.when, exported];
  };
  return [definition.type, definition.global, when, isLazy, ...imports.flatMap(reExport)];
}
