// What `LazyModuleLoader.load` adds to a root.
import type ts from 'typescript';
import { and, type Cause, type Condition, guess, not, surely } from '../../../conditions/condition';
import { call, couldSupply, item, Obj, type Runtime, type Single, Unknown } from '../../../evaluator';
import { cached } from '../../../project/collections';
import { classAround } from '../../../project/syntax';
import { whyMayBeCaught } from '../../shared/caught';
import { whereReached } from '../../shared/reaching';
import { lookupGapFor } from '../gaps';
import { NestRoot } from '../root';
import { dereference, entriesIn, type Entry, evaluateOnce } from '../values';
import type { LookupCall } from './calls';
import { holdersAround, makersOf } from './holders';
import { originOf } from './origin';
import { whyMayBeOff } from './switches';

const MAY_BE_LOADED = 'it depends on a lazy module that may or may not have been loaded by then';

/** The project's loads, as the roots of one start see them. */
export class LazyLoads {
  /** A second call of a loader would give another dynamic module. */
  private readonly given = new Map<LookupCall, Entry[]>();
  private readonly tops = new Map<LookupCall, Entry[]>();
  private readonly widest = new Map<NestRoot, NestRoot>();

  constructor(
    private readonly rt: Runtime,
    private readonly loads: readonly LookupCall[],
  ) {}

  /** A root with what its code loads, and what the code of those modules loads in turn. */
  complete(root: NestRoot): NestRoot {
    const wider = this.widened(
      root,
      this.loads.filter(({ node }) => runsIn(root, node)),
    );
    return wider === root ? root : this.complete(wider);
  }

  /** The module whose `ModuleRef` a call gives, if it is a load of just one. */
  moduleOf(node: ts.Node | undefined): Single {
    const load = this.loads.find((each) => each.node === node);
    const [entry, other] = load ? this.entriesOf(load) : [];
    return other ? undefined : entry?.value;
  }

  /** A load that the root does not hold, since its module is not known or it need not run there, may bring a token in. */
  gapFor(root: NestRoot, token: Single): Cause | undefined {
    const loads = this.loads.filter((load) => mayRunIn(root, load));
    for (const { value } of loads.flatMap((load) => this.entriesOf(load)))
      if (value instanceof Unknown && couldSupply(this.rt, value, token)) return value.cause;
    const { injector } = cached(this.widest, root, () => this.widened(root, loads));
    if (injector === root.injector) return undefined;
    return injector.everywhere.has(token)
      ? { reason: MAY_BE_LOADED, place: undefined }
      : lookupGapFor(this.rt, injector, undefined, token);
  }

  private widened(root: NestRoot, loads: readonly LookupCall[]): NestRoot {
    const { scan, plan } = root;
    const added = loads
      .flatMap((load) => this.topsOf(root, load))
      .filter((entry) => entry.value instanceof Obj && !plan.tops.includes(entry));
    return added.length > 0 ? new NestRoot(scan, { ...plan, tops: [...plan.tops, ...added] }) : root;
  }

  private topsOf(root: NestRoot, load: LookupCall): Entry[] {
    return cached(this.tops, load, () => {
      const loaded = whereLoaded(root, load.node);
      return this.entriesOf(load).map((entry) => ({ ...entry, when: and(entry.when, loaded) }));
    });
  }

  private entriesOf(load: LookupCall): Entry[] {
    const { rt } = this;
    return cached(this.given, load, () => {
      const [loader] = load.node.arguments;
      const loaded = loader && rt.attempt(() => call(rt, evaluateOnce(rt, loader), undefined, [], load.node));
      return entriesIn(rt, [item(loaded, loader)], (value) => dereference(rt, value));
    });
  }
}

/** Where a load has to work. Of the tests around it, those of data are taken to pass at some time. */
function whereLoaded(root: NestRoot, load: ts.CallExpression): Condition {
  const { rt } = root.definitions;
  const allowed = not(surely(not(whereReached(rt, load))));
  const doubt = whyMayBeOff(root, load) ?? whyMayBeCaught(rt.project, load, true);
  return doubt ? and(allowed, guess(doubt)) : allowed;
}

/** Whether code belongs to a root: it is in a class or a factory that the root builds, or in a file that started it. */
function runsIn(root: NestRoot, node: ts.Node): boolean {
  return node.getSourceFile() === root.plan.place?.getSourceFile() || holdersAround(root, node).length > 0;
}

/** Neither a test's code runs in an application, nor a class that is given its loader and that the root never makes. */
function mayRunIn(root: NestRoot, { node, receiver }: LookupCall): boolean {
  const { project } = root.definitions.rt;
  if (root.plan.kind !== 'test' && project.isTest(node.getSourceFile())) return false;
  const type = classAround(node);
  return !type || originOf(project, receiver) !== type || runsIn(root, node) || makersOf(root, type).length > 0;
}
