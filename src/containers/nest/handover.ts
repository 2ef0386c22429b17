// After an edit, a root takes over from its predecessor the modules and the sites that the edit cannot have changed.
import { ALWAYS, NEVER } from '../../conditions/condition';
import type { Obj, Single } from '../../evaluator';
import type { Site } from '../../graph/graph';
import { perNode } from '../../project/collections';
import { isTypedBySites } from './declared-types';
import { exportCondition } from './definitions';
import { type Edited, editedAmong } from './edited';
import { type Injector, throughReExports } from './injector';
import type { Held, Import, NestModule } from './modules';
import type { NestRoot } from './root';

type Keyed = ReadonlySet<Single> | ReadonlyMap<Single, unknown>;

/** Why a token is missing depends on the whole root, and the class that a token was made for may be in any file. */
const areSettled = perNode((sites: readonly Site[]) =>
  sites.every(({ resolution: { advise, gap, lost }, declared }) => !advise && !gap && !lost && !declared?.madeFor),
);

const holdsEdited = editedAmong((held: Held[]) => held.flatMap(({ provider }) => [provider.type, provider.token]));

export class Handover {
  /** The predecessor's modules that have not been taken over. */
  private readonly left: Map<Obj, NestModule>;
  private readonly kept = new Map<NestModule, NestModule>();
  private readonly fresh = new Map<Obj, NestModule>();

  constructor(
    private readonly predecessor: NestRoot,
    private readonly edited: Edited,
  ) {
    this.left = new Map(predecessor.modules.map((module) => [module.value, module]));
  }

  /** Gives a module what its predecessor held, where that still holds. */
  fill(module: NestModule): boolean {
    const old = this.left.get(module.value);
    if (!old || !this.isAlike(old, module)) {
      this.fresh.set(module.value, module);
      return false;
    }
    this.left.delete(module.value);
    this.kept.set(module, old);
    module.scope = old.scope;
    module.held = old.held;
    module.providers = old.providers;
    module.rejectedEnhancers = old.rejectedEnhancers;
    module.aliases = old.aliases;
    for (const held of module.held) held.module = module;
    for (const { registration } of old.anchor === module.anchor ? [] : module.held)
      if (registration.place === old.anchor) registration.place = module.anchor;
    return true;
  }

  /** Gives a module its predecessor's sites, where all found tokens that are still provided in the same way. */
  keepSites(injector: Injector): void {
    const doubtful = this.doubtfulTokens(injector);
    for (const [module, { sites, injected, anchor }] of this.kept) {
      if (anchor !== module.anchor && sites?.some(({ reportAt }) => reportAt === anchor)) continue;
      if (!sites || !areSettled(sites) || sharesKey(injected, doubtful)) continue;
      module.sites = sites;
      module.injected = injected;
    }
  }

  private isAlike(old: NestModule, module: NestModule): boolean {
    return (
      old.definition === module.definition &&
      (old.anchor === module.anchor || mayChangeAnchor(old)) &&
      old.when === module.when &&
      old.isLazy === module.isLazy &&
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

/** Whether two versions of a module bring the same other modules into the same sight. */
function passOnAlike(one: NestModule | undefined, other: NestModule | undefined): boolean {
  if (!one || !other) return false;
  const [first, second] = [passedOnBy(one), passedOnBy(other)];
  return first.length === second.length && first.every((part, index) => part === second[index]);
}

function passedOnBy({ definition, imports, when, isLazy }: NestModule): unknown[] {
  const reExport = ({ module, entry }: Import): unknown[] => {
    const exported = exportCondition(definition, module.definition.type);
    return exported === NEVER ? [] : [module.value, entry.when, exported];
  };
  return [definition.type, definition.global, when, isLazy, ...imports.flatMap(reExport)];
}
