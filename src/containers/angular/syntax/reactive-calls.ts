// Angular's functions for signals, resources and render hooks: when they call back, and what they inject themselves.
import ts from 'typescript';
import type { Project } from '../../../project/project';
import { unwrap } from '../../../project/syntax';
import { callsTo } from './calls';

export interface Reactive {
  /** `onRead` is when the signal that it returns is first read. */
  readonly callsBack?: 'atOnce' | 'onRead' | 'later';
  /** The token that it injects, unless the argument at this index makes that needless. */
  readonly injects?: { readonly token: string; readonly options: number };
}

const HOOK: Reactive = { callsBack: 'later', injects: { token: 'Injector', options: 1 } };
const RESOURCE: Reactive = { callsBack: 'onRead', injects: { token: 'Injector', options: 0 } };
const FUNCTIONS: Readonly<Record<string, Reactive>> = {
  untracked: { callsBack: 'atOnce' },
  computed: { callsBack: 'onRead' },
  linkedSignal: { callsBack: 'onRead' },
  effect: HOOK,
  afterRender: HOOK,
  afterNextRender: HOOK,
  afterEveryRender: HOOK,
  afterRenderEffect: HOOK,
  resource: RESOURCE,
  rxResource: RESOURCE,
  httpResource: { callsBack: 'onRead', injects: { token: 'Injector', options: 1 } },
  toObservable: { injects: { token: 'Injector', options: 1 } },
  pendingUntilEvent: { injects: { token: 'Injector', options: 0 } },
  toSignal: { injects: { token: 'DestroyRef', options: 1 } },
  takeUntilDestroyed: { injects: { token: 'DestroyRef', options: 0 } },
};

export function findReactiveCalls(project: Project): Map<ts.CallExpression, Reactive> {
  return new Map(
    Object.entries(FUNCTIONS).flatMap(([name, reactive]) =>
      callsTo(project, [name]).map((call) => [call, reactive] as const),
    ),
  );
}

/** The token that a call surely injects. */
export function injectedBy(call: ts.CallExpression, { injects }: Reactive): string | undefined {
  if (!injects || call.arguments.some(ts.isSpreadElement)) return undefined;
  const given = call.arguments[injects.options];
  if (!given) return injects.token;
  const options = unwrap(given);
  const sparing = injects.token === 'DestroyRef' ? /injector|manualCleanup/ : /injector/;
  const isPlain =
    ts.isObjectLiteralExpression(options) &&
    options.properties.every(({ name }) => name && ts.isIdentifier(name) && !sparing.test(name.text));
  return isPlain ? injects.token : undefined;
}
