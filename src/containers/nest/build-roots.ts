import type ts from 'typescript';
import { ALWAYS, type Condition } from '../../conditions/condition';
import { Obj, type Single } from '../../evaluator';
import { cached } from '../../project/collections';
import type { Settings } from '../../project/settings';
import { isFailureExpected } from '../shared/guards';
import { isVague } from '../shared/tokens';
import { Definitions } from './definitions';
import type { Edited } from './edits/edited';
import { Handover } from './edits/handover';
import type { LookupCall } from './lookups/calls';
import { LazyLoads } from './lookups/lazy';
import { addAppLookups } from './lookups/sites';
import type { Scan } from './modules';
import { findOpenRoots } from './open-roots';
import { NestRoot, type RootPlan } from './root';
import type { Run } from './runs';
import type { Start } from './starts';
import { mocksIn } from './test-mocks';
import { dereference, entriesIn } from './values';

/** Turns the starts of one run into roots. */
export class RootBuilder {
  /** Whether some application's root module could not be read. */
  hasUnreadStart = false;
  private readonly definitions = new Map<Condition, Definitions>();
  /** The last roots of each start, by top module, without what is loaded lazily. */
  private readonly latest = new WeakMap<Start['lineage'], Map<Single, NestRoot>>();

  constructor(
    readonly run: Run,
    private readonly settings: Settings,
  ) {}

  /** With `edited`, they take over from the last ones whatever an edit has left as it was. */
  startedRoots(loads: readonly LookupCall[], edited?: Edited): NestRoot[] {
    const { rt, starts } = this.run;
    if (edited) this.forget(edited);
    return starts.flatMap((start) =>
      rt.task(
        start.when,
        () => this.rootsOf(start, loads, edited),
        () => [],
      ),
    );
  }

  /** Roots for the modules that none of the given roots holds. */
  openRoots(started: readonly NestRoot[], loads: readonly LookupCall[]): NestRoot[] {
    const { rt, declarations } = this.run;
    const covered = new Set(
      started.flatMap(({ plan, modules }) =>
        plan.kind === 'test' ? [] : modules.map(({ definition }) => definition.place),
      ),
    );
    const lazy = new LazyLoads(rt, loads);
    const build = (): NestRoot[] => {
      const { candidates, hostGap } = findOpenRoots(this.definitionsUnder(ALWAYS), declarations.modules);
      return candidates.flatMap(({ type, forms }) => {
        if (covered.has(type.node)) return [];
        const start = { overrides: [], appliesMiddleware: ALWAYS };
        const plan = {
          kind: 'open',
          place: type.node,
          when: ALWAYS,
          start,
          trustsOrder: false,
          moduleClasses: declarations.modules,
          outerGap: hostGap,
          lazy,
        } as const;
        const roots = forms.map(
          (form) =>
            new NestRoot(
              this.scanFor(ALWAYS, [], (node) => rt.project.owns(node)),
              { ...plan, tops: [form] },
            ),
        );
        for (const { definition } of roots.flatMap(({ modules }) => modules)) covered.add(definition.place);
        return roots;
      });
    };
    return rt.task(ALWAYS, build, () => []);
  }

  private forget(edited: Edited): void {
    // A start that is made again may be under a new condition.
    const conditions = new Set(this.run.starts.map(({ when }) => when));
    for (const [when, definitions] of this.definitions) {
      if (conditions.has(when)) definitions.forget(edited);
      else this.definitions.delete(when);
    }
  }

  private rootsOf(start: Start, loads: readonly LookupCall[], edited: Edited | undefined): NestRoot[] {
    const { rt, declarations, inOrder } = this.run;
    const { project } = rt;
    const [place] = start.trail;
    const files = new Set(start.trail.map((node) => node.getSourceFile()));
    const isTest = start.isTestingModule || [...files].some(project.isTest);
    if (!place || (isTest && start.trail.some(isFailureExpected))) return [];
    const tops = entriesIn(rt, [start.module], (value) => dereference(rt, value));
    if (!isTest && tops.some(({ value }) => !(value instanceof Obj))) this.hasUnreadStart = true;

    const isAnchor = (node: ts.Node | undefined): node is ts.Node =>
      project.owns(node) && (!isTest || project.isTest(node.getSourceFile()) || files.has(node.getSourceFile()));
    const mocks = isTest ? mocksIn(project, files, declarations.modules) : undefined;
    const unknownOverride = start.overrides.map(({ token }) => token).find(isVague);
    const testGap = start.escaped ?? mocks?.gap ?? unknownOverride?.cause;
    const scan = this.scanFor(start.when, start.moduleOverrides, isAnchor);
    const lazy = new LazyLoads(rt, loads);
    const plan: Omit<RootPlan, 'tops'> = {
      kind: isTest ? 'test' : 'application',
      place,
      when: start.when,
      start,
      trustsOrder: inOrder.has(start),
      moduleClasses: declarations.modules,
      outerGap: () => testGap,
      lazy,
      ...(mocks && { isMocked: mocks.isMocked }),
    };
    const earlier = this.latest.get(start.lineage);
    const latest = new Map<Single, NestRoot>();
    this.latest.set(start.lineage, latest);
    return tops
      .filter(({ value }) => value instanceof Obj)
      .map((top) => {
        const last = earlier?.get(top.value);
        earlier?.delete(top.value);
        const eager = new NestRoot(scan, { ...plan, tops: [top] }, last && edited && new Handover(last, edited));
        latest.set(top.value, eager);
        // A test need not call the code that loads, nor provide what the loaded module needs.
        const root = isTest ? eager : lazy.complete(eager);
        addAppLookups(root, start.lookups, start.when);
        return root;
      });
  }

  private scanFor(when: Condition, moduleOverrides: Scan['moduleOverrides'], isAnchor: Scan['isAnchor']): Scan {
    return { definitions: this.definitionsUnder(when), declared: this.settings.modules, moduleOverrides, isAnchor };
  }

  private definitionsUnder(when: Condition): Definitions {
    return cached(this.definitions, when, () => new Definitions(this.run.rt, this.run.declarations.version));
  }
}
