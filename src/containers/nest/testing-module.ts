// `Test.createTestingModule(...)`, its overrides, and the `compile()` that starts it.
import { and, assuming, type Cause, type Condition, NEVER } from '../../conditions/condition';
import {
  alternatives,
  argument,
  asToken,
  type Call,
  getProperty,
  item,
  type ModelledExport,
  type NativeBody,
  Obj,
  type Item,
  type Value,
} from '../../evaluator';
import { servedBy } from './mocker';
import { begin, changing, noteUse, type Override, type Start } from './starts';

function testingBuilder(starts: Start[], created: Call): Obj {
  const { rt } = created;
  const builder = new Obj(rt.flow, null);
  const { author } = builder;
  const overrides: Override[] = [];
  const moduleOverrides: { from: Value; to: Item; when: Condition }[] = [];
  const mockers: Value[] = [];
  let escaped: Cause | undefined;
  builder.onEscape = (cause) => {
    noteUse(rt, author);
    escaped ??= cause;
  };
  builder.readMissing = (key) => (key === 'then' ? undefined : rt.native(String(key), () => builder));

  const override =
    (isProvider: boolean): NativeBody =>
    (chosen) => {
      const tokens = alternatives(asToken(rt, argument(chosen, 0)));
      const by = (fields: (given: Value) => Record<string, Value>): NativeBody =>
        changing(builder, author, (details) => {
          for (const { value: token, when } of tokens) {
            const provider = rt.object({ provide: token, ...fields(argument(details, 0)) });
            overrides.push({
              token,
              isProvider,
              replacement: item(provider, details.args[0]?.node),
              when: and(when, rt.flow.path),
            });
          }
        });
      return rt.withMethods(rt.object(), {
        useValue: by((useValue) => ({ useValue })),
        useClass: by((useClass) => ({ useClass })),
        useFactory: by((given) => ({
          useFactory: getProperty(rt, given, 'factory'),
          inject: getProperty(rt, given, 'inject'),
        })),
      });
    };
  const enhancers = ['Guard', 'Pipe', 'Interceptor', 'Filter'].map((kind): [string, NativeBody] => [
    `override${kind}`,
    override(false),
  ]);
  return rt.withMethods(builder, {
    ...Object.fromEntries(enhancers),
    overrideProvider: override(true),
    overrideModule: (chosen) =>
      rt.withMethods(rt.object(), {
        useModule: changing(builder, author, (details) =>
          moduleOverrides.push({
            from: argument(chosen, 0),
            to: item(argument(details, 0), details.args[0]?.node),
            when: rt.flow.path,
          }),
        ),
      }),
    useMocker: changing(builder, author, (details) => mockers.push(argument(details, 0))),
    compile: (details) => {
      noteUse(rt, author);
      const module = item(argument(created, 0), created.args[0]?.node);
      const inForce = <T extends { when: Condition }>(all: T[]): T[] =>
        all.map((each) => ({ ...each, when: assuming(rt.flow.path, each.when) }));
      const served = mockers.map((mocker) => servedBy(rt, mocker));
      const mayMock: Start['mayMock'] =
        served.length > 0 ? (token) => served.some((serves) => serves(token)) : undefined;
      const settled = { overrides: inForce(overrides), moduleOverrides: inForce(moduleOverrides), mayMock, escaped };
      return begin(starts, details, { module, isTestingModule: true, appliesMiddleware: NEVER, ...settled });
    },
  });
}

export function testClass(starts: Start[]): ModelledExport {
  return (rt) => rt.withMethods(rt.object(), { createTestingModule: (details) => testingBuilder(starts, details) });
}
