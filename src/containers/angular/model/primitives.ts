// The primitives of @angular/core. All else, `InjectionToken` and `provideX()` included, is read from its JavaScript.
import {
  argument,
  type Call,
  ClassValue,
  defineMetadata,
  item,
  type ModelledExport,
  type NativeBody,
  Obj,
  outside,
  type Runtime,
  type Value,
} from '../../../evaluator';
import { natives } from '../../shared/natives';
import { runTimeValue } from '../unknowns';
import { field, fieldNode } from '../values';
import { MARKS, type Marks } from './marks';
import type { Recorder } from './recorder';

export const CLASS_DECORATORS = ['Component', 'Directive', 'Pipe', 'NgModule', 'Injectable', 'Service'] as const;
export type ClassDecorator = (typeof CLASS_DECORATORS)[number];

/** The key under which the result of `importProvidersFrom` holds its arguments. */
export const IMPORTED = 'ɵimported';

const MEMBER_DECORATORS = [
  ...['Input', 'Output', 'HostBinding', 'HostListener'],
  ...['ViewChild', 'ViewChildren', 'ContentChild', 'ContentChildren'],
];
/** These only wrap what a library's compiled class declares. */
const DEFINITIONS = [
  ...['Factory', 'Injectable', 'Injector', 'NgModule', 'Component', 'Directive', 'Pipe'].map(
    (is) => `ɵɵngDeclare${is}`,
  ),
  ...['Injectable', 'Injector', 'NgModule', 'Component', 'Directive', 'Pipe'].map((is) => `ɵɵdefine${is}`),
];
const WITHOUT_EFFECT = [
  ...['ɵɵngDeclareClassMetadata', 'ɵɵngDeclareClassMetadataAsync', 'ɵsetClassMetadata', 'ɵsetClassDebugInfo'],
  ...['assertInInjectionContext', 'enableProdMode'],
];

function classDecorator(name: ClassDecorator): NativeBody {
  return (made) =>
    made.rt.native(name, (applied) => {
      const { rt } = applied;
      const target = argument(applied, 0);
      if (target instanceof ClassValue) defineMetadata(rt, target, undefined, name, argument(made, 0) ?? rt.object());
      return target;
    });
}

/** The injectable that a `@Service()` with these options amounts to. */
export function asInjectable(rt: Runtime, options: Value): Obj {
  const injectable = rt.object({ providedIn: field(rt, options, 'autoProvided') === false ? null : 'root' });
  const factory = field(rt, options, 'factory');
  return factory === undefined ? injectable : injectable.define('useFactory', factory, fieldNode(options, 'factory'));
}

function injectorClass(recorder: Recorder): ModelledExport {
  const create: NativeBody = (details) => {
    const { rt } = details;
    const options = argument(details, 0);
    const isList = options instanceof Obj && !options.props.has('providers') && !options.open;
    const providers = isList ? item(options) : item(field(rt, options, 'providers'), fieldNode(options, 'providers'));
    return recorder.child(details, providers, isList ? argument(details, 1) : field(rt, options, 'parent'));
  };
  return (rt, real) => {
    const type = real();
    return type instanceof Obj ? rt.withMethods(type, { create }) : type;
  };
}

export function coreExports(recorder: Recorder, marks: Marks): Record<string, ModelledExport> {
  const each = <T extends string>(names: readonly T[], body: (name: T) => NativeBody): Record<string, NativeBody> =>
    Object.fromEntries(names.map((name) => [name, body(name)]));
  const nothing: NativeBody = () => undefined;
  const service: NativeBody = (details) => asInjectable(details.rt, argument(details, 0));
  const providersOf = ({ rt, node }: Call, list: Value): Obj => rt.object({ ɵproviders: list }, node);
  const devMode = outside('it depends on the build', undefined, { source: 'environment', label: 'isDevMode()' });
  const bodies: Record<string, NativeBody> = {
    ...each(CLASS_DECORATORS, classDecorator),
    ...each(MARKS, (name) => marks.factory(name)),
    ...each(MEMBER_DECORATORS, (name) => (details) => details.rt.native(name, nothing)),
    ...each(DEFINITIONS, () => (details) => argument(details, 0)),
    ...each(WITHOUT_EFFECT, () => nothing),
    ...each(['inject', 'ɵɵinject', 'ɵɵdirectiveInject'], () => recorder.inject),
    injectAsync: recorder.injectAsync,
    ɵɵngDeclareService: service,
    ɵɵdefineService: service,
    ɵɵgetInheritedFactory: ({ node }) => runTimeValue(node),
    ɵɵProvidersFeature: (details) =>
      details.rt.object({ providers: argument(details, 0), viewProviders: argument(details, 1) }),
    ɵɵHostDirectivesFeature: (details) => details.rt.object({ hostDirectives: argument(details, 0) }),
    isDevMode: () => devMode,
    makeEnvironmentProviders: (details) => providersOf(details, argument(details, 0)),
    importProvidersFrom: (details) =>
      providersOf(details, details.rt.array([details.rt.object({ [IMPORTED]: details.rt.list([...details.args]) })])),
    runInInjectionContext: (details) => recorder.runIn(details, argument(details, 0), argument(details, 1)),
    createComponent: recorder.createComponent,
    createEnvironmentInjector: (details) =>
      recorder.child(details, item(argument(details, 0), details.args[0]?.node), argument(details, 1)),
  };
  return { ...natives(bodies), Injector: injectorClass(recorder) };
}
