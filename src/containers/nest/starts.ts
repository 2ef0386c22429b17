// The start of a container, and the application object that it gives.
import type ts from 'typescript';
import { ALWAYS, and, andNot, type Cause, type Condition, guess, NEVER } from '../../conditions/condition';
import {
  argument,
  asToken,
  type Author,
  type Call,
  ClassValue,
  item,
  type Item,
  mayThrow,
  type ModelledExport,
  type NativeBody,
  noteOrderMatters,
  Obj,
  Promised,
  type Runtime,
  type Single,
  type Value,
} from '../../evaluator';
import { flagAt, madeByContainer } from '../shared/calls/instances';

export interface Override {
  readonly token: Value;
  /** Replaces a provider, or else a guard, pipe, interceptor or filter. */
  readonly isProvider: boolean;
  /** A provider object. */
  readonly replacement: Item;
  readonly when: Condition;
}

/** Divides a condition among some overrides, of which the last wins. `undefined` gets what they leave. */
export function divide<T extends { readonly when: Condition }>(
  whole: Condition,
  overrides: readonly T[],
): [T | undefined, Condition][] {
  const last = overrides.at(-1);
  if (!last) return [[undefined, whole]];
  const [here, rest] = [and(whole, last.when), andNot(whole, last.when)];
  const earlier = rest === NEVER ? [] : divide(rest, overrides.slice(0, -1));
  return here === NEVER ? earlier : [...earlier, [last, here]];
}

/** A `get` or `resolve` on an application, as it ran. */
export interface AppLookup {
  readonly node: ts.Node;
  readonly method: string;
  readonly token: Value;
  readonly options: Value;
  /** The module that `select` chose. */
  readonly selected: Value;
  readonly when: Condition;
}

export interface Start {
  readonly rt: Runtime;
  readonly author: Author;
  /** The same for the start that takes its place after an edit, if that may take over from its roots. */
  lineage: object;
  /** The project's calls that led to it, innermost first. */
  readonly trail: readonly ts.Node[];
  /** The root module. Of a testing module, an object with its lists. */
  readonly module: Item;
  readonly when: Condition;
  readonly isTestingModule: boolean;
  readonly lookups: AppLookup[];
  /** Where its middleware is built. */
  appliesMiddleware: Condition;
  readonly overrides: readonly Override[];
  readonly moduleOverrides: readonly { readonly from: Value; readonly to: Item; readonly when: Condition }[];
  /** Set by `useMocker`: whether the mocker may give something for a token. */
  readonly mayMock?: ((token: Single) => boolean) | undefined;
  /** Set where unread code may have overridden anything. */
  readonly escaped?: Cause | undefined;
}

const NO_OVERRIDES = { overrides: [], moduleOverrides: [] };

/** The application object that a start gives. Calls on it are not followed, except for its lookups. */
export class Application extends Obj {}

/** A start and its builder have state that no value on the heap shows. Only their own file's top level makes it anew. */
export function noteUse({ flow }: Runtime, owner: Author): void {
  if (owner === flow.author && !owner.isDone) return;
  noteOrderMatters();
  owner.dependsOnOrder = true;
}

/** A method that changes a start, or the builder of one. */
export function changing(result: Obj, owner: Author, change: (details: Call) => void): NativeBody {
  return (details) => {
    noteUse(details.rt, owner);
    change(details);
    return result;
  };
}

function applicationFor(start: Start, selected?: Value): Obj {
  const { rt } = start;
  const application = new Application(rt.flow, null);
  const instance: NativeBody = ({ node }) => madeByContainer(node, { truthy: true, defined: true });
  const lookup =
    (method: string, optionsAt: number): NativeBody =>
    (details) => {
      const [token, options] = [asToken(rt, argument(details, 0)), argument(details, optionsAt)];
      noteUse(rt, start.author);
      if (rt.project.owns(details.node))
        start.lookups.push({ node: details.node, method, token, options, selected, when: rt.flow.path });
      mayThrow(rt);
      // A token that is no class may stand for a flag, and what is tried out is tested for afterwards.
      const isObject = token instanceof ClassValue && !rt.handler?.recovers;
      const origin = { kind: 'call', callee: application, args: [item(token)] } as const;
      return (
        flagAt(details.node, token) ?? madeByContainer(details.node, { truthy: isObject, defined: isObject, origin })
      );
    };
  const same: NativeBody = () => application;
  application.readMissing = (key) => (key === 'then' ? undefined : rt.native(String(key), instance));
  return rt.withMethods(application, {
    get: lookup('get', 1),
    resolve: lookup('resolve', 2),
    select: (details) => applicationFor(start, argument(details, 0)),
    init: () => new Promised(rt.flow, application),
    enableShutdownHooks: same,
    createNestMicroservice: same,
    createNestApplication: ({ node }) => serverFor(start, node),
  });
}

const NOT_INITIALISED = 'middleware is built only by `init()`, which this application is not seen to get';

/** A test's HTTP application. It builds middleware once it is initialised, which code that is not run may do. */
function serverFor(start: Start, place: ts.Node | undefined): Obj {
  noteUse(start.rt, start.author);
  if (start.appliesMiddleware === NEVER) start.appliesMiddleware = guess({ reason: NOT_INITIALISED, place });
  const server = applicationFor(start);
  const init = changing(new Promised(start.rt.flow, server), start.author, () => (start.appliesMiddleware = ALWAYS));
  return start.rt.withMethods(server, { init, listen: init });
}

type Terms = Omit<Start, 'rt' | 'author' | 'lineage' | 'trail' | 'when' | 'lookups'>;

export function begin(starts: Start[], { rt, node }: Call, rest: Terms): Value {
  const { author, path } = rt.flow;
  const start: Start = { rt, author, lineage: {}, trail: rt.trail(node), when: path, lookups: [], ...rest };
  noteUse(rt, author);
  author.isPinned = true;
  rt.keptCalls.forbid();
  starts.push(start);
  return new Promised(rt.flow, applicationFor(start));
}

export const FACTORY_METHODS = ['create', 'createApplicationContext', 'createMicroservice'];

export function nestFactory(starts: Start[]): ModelledExport {
  const create = (name: string): [string, NativeBody] => [
    name,
    (details) => {
      const module = item(argument(details, 0), details.args[0]?.node);
      return begin(starts, details, {
        module,
        isTestingModule: false,
        appliesMiddleware: name === 'create' ? ALWAYS : NEVER,
        ...NO_OVERRIDES,
      });
    },
  ];
  return (rt) => rt.withMethods(rt.object(), Object.fromEntries(FACTORY_METHODS.map(create)));
}
