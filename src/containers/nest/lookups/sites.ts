// Sites for runtime lookups, which Nest's startup does not check.
import type ts from 'typescript';
import {
  ALWAYS,
  and,
  andNot,
  atomsIn,
  type Cause,
  type Condition,
  NEVER,
  not,
  overlaps,
} from '../../../conditions/condition';
import { ClassValue, getProperty, nullish, type Runtime, type Single, truthy, type Value } from '../../../evaluator';
import type { Site } from '../../../graph/graph';
import { covers } from '../../../graph/verdict';
import type { Project } from '../../../project/project';
import { noteRead } from '../../../project/reads';
import { functionsAround } from '../../../project/syntax';
import { whyMayBeCaught } from '../../shared/caught';
import { consumerAt } from '../../shared/consumer';
import { isFailureExpected, isRejectionExpected } from '../../shared/guards';
import { testsAnAnswer } from '../../shared/reaching';
import { tokenOf } from '../../shared/tokens';
import { lookupGapFor } from '../gaps';
import type { Held, NestModule } from '../modules';
import type { NestRoot } from '../root';
import type { AppLookup } from '../starts';
import { casesOf } from '../values';
import { adviseOnLookup, adviseOnSelect } from './advice';
import { whyMayBeAskedFirst, whyMayBeSpare } from './holdings';
import { whyMayStop } from './loops';
import { whyMayBeOff } from './switches';

export interface Request {
  readonly node: ts.CallExpression;
  readonly method: string;
  /** Several where it runs once for each element of a list. */
  readonly tokens: readonly Value[];
  /** Where only one module is searched. */
  readonly strict: Condition;
  /** That module, if it is known. */
  readonly module: NestModule | undefined;
  /** The class that `select` was given, where the root has no such module. */
  readonly absent?: ClassValue | undefined;
  readonly owner?: Held | undefined;
  readonly when: Condition;
  readonly doubt?: Cause | undefined;
  /** The tests around a call that did not run. */
  readonly guard?: () => Condition;
}

export function strictness(rt: Runtime, options: Value, byDefault: boolean): Condition {
  const option = (name: string): Value =>
    rt.flow.split(options, (given) => (given === undefined ? undefined : getProperty(rt, given, name)));
  const strict = option('strict');
  const isStrict = rt.flow.branch(
    nullish(rt, strict),
    () => byDefault,
    () => strict,
  );
  // `each` lists the providers of all modules, whatever `strict` says.
  return andNot(truthy(rt, isStrict), truthy(rt, option('each')));
}

// Code that may or may not have found a class tests for it before looking it up.
function tokensOf(rt: Runtime, token: Value, given: Condition): { value: Single; when: Condition }[] {
  const cases = casesOf(rt, token, given);
  return cases.length > 1 ? cases.filter(({ value }) => value !== undefined && value !== null) : cases;
}

const BEHIND_AN_ANSWER = 'it stands behind a test of what a service answers, which may also decide what is provided';

export function sitesFor(root: NestRoot, request: Request): Site[] {
  const { rt } = root.definitions;
  const { node, method, module, owner, absent } = request;
  const scope = (module ?? owner?.module ?? root.modules[0])?.scope;
  const [written] = node.arguments;
  const givesPromise = method !== 'get';
  const mayFail = givesPromise ? isRejectionExpected(node) : isFailureExpected(node);
  // One call may start either of two root modules, and then has a root for each.
  const asked = and(request.when, root.plan.tops[0]?.when ?? ALWAYS);
  const modes = [true, false].map((isStrict) => ({
    isStrict,
    when: and(asked, isStrict ? request.strict : not(request.strict)),
  }));
  if (!scope) return [];
  return modes.flatMap(({ isStrict, when: given }) =>
    request.tokens
      .flatMap((each, turn) => tokensOf(rt, each, given).map((one) => ({ ...one, turn })))
      .map(({ value: token, when: reached, turn }): Site => {
        const within = isStrict ? module : undefined;
        const found = absent ? [] : root.injector.lookUp(within, token);
        const guard = covers(found, reached) ? ALWAYS : (request.guard?.() ?? ALWAYS);
        // What no module ever provides is missing whenever the call runs, however little is known of when that is.
        const isGuarded = found.length > 0 || !overlaps(reached, guard);
        const when = isGuarded ? and(reached, guard) : reached;
        const isUnsure = isStrict && !module && found.length > 0;
        const unsure = { reason: 'a strict lookup sees one module only, and which one is not known', place: node };
        const gap = (): Cause | undefined =>
          request.doubt ??
          (turn > 0 ? whyMayStop(rt, node) : undefined) ??
          (isGuarded ? probeIn(guard) : undefined) ??
          (found.length > 0 && testsAnAnswer(request.when) && !owner
            ? { reason: BEHIND_AN_ANSWER, place: node }
            : undefined) ??
          lookupGapFor(rt, root.injector, within, absent ?? token) ??
          root.plan.outerGap?.(within ? token : undefined) ??
          (within ? undefined : root.plan.lazy.gapFor(root, absent ?? token)) ??
          (request.guard && whyMayBeOff(root, node)) ??
          whyMayBeCaught(rt.project, node, givesPromise) ??
          whyMayBeSpare(root, node) ??
          whyMayBeAskedFirst(root, request.guard ? guard : request.when, token, node, !request.guard);
        return {
          token: tokenOf(token, written),
          place: node,
          reportAt: node,
          isOwn: true,
          consumer: owner?.registration.name ?? consumerAt(node),
          owner: owner?.registration,
          scope,
          when,
          optional:
            mayFail || (root.plan.start.mayMock !== undefined && (found.length > 0 || mayBeMocked(root, token))),
          fleeting: true,
          onlyShared:
            givesPromise || mayFail ? undefined : { call: 'get()', isExcused: () => isReadyForScope(rt.project, node) },
          resolution: isUnsure
            ? { matches: found.map((match) => ({ ...match, when: NEVER })), gap: unsure }
            : {
                matches: found,
                gap: covers(found, when) ? undefined : gap(),
                advise: () => (absent ? adviseOnSelect(root, absent) : adviseOnLookup(root, within, token, written)),
              },
        };
      }),
  );
}

/** A test's mocker is asked only for what some class injects and lacks. */
function mayBeMocked({ modules }: NestRoot, token: Single): boolean {
  return modules.some(({ sites }) =>
    sites?.some(({ token: { key }, resolution }) => key === token || resolution.gap !== undefined),
  );
}

/** Whether the code around a `get()` asks for the provider's scope first, or may catch the failure. */
function isReadyForScope(project: Project, call: ts.Node): boolean {
  const asksForScope = functionsAround(call).some((fn) => noteRead(fn).getText().includes('.introspect('));
  return asksForScope || whyMayBeCaught(project, call) !== undefined;
}

/** A test that rests on whether a `try` fails, as `if (this.has(Mailer))` does, is there because it may. */
function probeIn(guard: Condition): Cause | undefined {
  return [...atomsIn(guard)].find(({ exceptional }) => exceptional)?.guess;
}

/** Lookups on the application object that ran while the root's entry file did. */
export function addAppLookups(root: NestRoot, lookups: readonly AppLookup[], rootWhen: Condition): void {
  const { rt } = root.definitions;
  for (const { node, method, token, options, selected, when } of lookups) {
    const module = selected === undefined ? root.modules[0] : root.modules.find(({ value }) => value === selected);
    // A module that a test has replaced is still selected by its own class.
    const absent =
      selected instanceof ClassValue && !module && root.scan.moduleOverrides.length === 0 ? selected : undefined;
    const strict = strictness(rt, options, false);
    root.lookupSites.push(
      ...sitesFor(root, {
        node: node as ts.CallExpression,
        method,
        tokens: [token],
        strict,
        module,
        absent,
        when: when === rootWhen ? ALWAYS : when,
      }),
    );
  }
}
