// The configuration that one application loads through @nestjs/config.
import ts from 'typescript';
import {
  alternatives,
  ancestry,
  ClassValue,
  Closure,
  getProperty,
  itemsOf,
  Obj,
  type Runtime,
  settled,
  type Single,
  type Value,
} from '../../../evaluator';
import { packageOf } from '../../shared/tokens';
import type { NestModule } from '../modules';
import type { NestRoot } from '../root';
import type { LibraryCall } from '../runs';
import { casesOf } from '../values';

export const CONFIG_PACKAGE = '@nestjs/config';

/** One `forRoot`, `forFeature` or `asProvider`. Options that depend on a condition have all their values listed. */
export interface Load {
  /** The project's call. Undefined where a library makes it. */
  readonly place: ts.CallExpression | undefined;
  readonly isRoot: boolean;
  /** `validate` options. Nest runs one in place of the schema. */
  readonly validators: readonly Single[];
  readonly schemas: readonly { readonly value: Single; readonly written: ts.Node | undefined }[];
  readonly factories: readonly Single[];
  /** A library's call to `forRoot`, whose options are not seen. */
  readonly isHidden: boolean;
}

/** Evaluates, so it has to run within the root. */
export function loadsOf(root: NestRoot, calls: readonly LibraryCall[]): Load[] {
  const { rt } = root.definitions;
  const makers = new Map(calls.flatMap((each) => modulesMadeBy(rt, each).map((module) => [module, each] as const)));
  return root.modules.filter(isConfigured).map((module) => {
    const call = makers.get(module.value)?.call;
    const place = call?.node && ts.isCallExpression(call.node) ? call.node : undefined;
    // Only the module that `forRoot` returns has this property.
    const isRoot = module.value.props.has('global');
    if (isRoot && call) return { place, isRoot, isHidden: false, ...readOptions(rt, call.args[0]?.value) };
    return { place, isRoot, isHidden: isRoot, validators: [], schemas: [], factories: factoriesOf(module) };
  });
}

function isConfigured({ value, definition: { type } }: NestModule): boolean {
  const isConfigModule = (each: ClassValue): boolean =>
    each.name === 'ConfigModule' && packageOf(each) === CONFIG_PACKAGE;
  return value !== type && type instanceof ClassValue && ancestry(type).classes.some(isConfigModule);
}

// `asProvider()` gives options whose `imports` hold the module.
function modulesMadeBy(rt: Runtime, { result }: LibraryCall): Single[] {
  return alternatives(settled(rt, result)).flatMap(({ value }) =>
    value instanceof Obj && value.props.has('useFactory')
      ? given(rt, ...itemsOf(rt, value.props.get('imports')?.value).map((each) => each.value))
      : [value],
  );
}

function factoriesOf({ definition }: NestModule): Single[] {
  const factories = definition.providers.flatMap(({ factory }) => alternatives(factory).map(({ value }) => value));
  const isInternal = (each: Single): boolean => each instanceof Closure && packageOf(each) === CONFIG_PACKAGE;
  return [...factories.filter((each) => each !== undefined && !isInternal(each)), ...definition.unknownProviders];
}

function readOptions(rt: Runtime, options: Value): Pick<Load, 'validators' | 'schemas' | 'factories'> {
  const objects = given(rt, options);
  const option = (name: string): Single[] => given(rt, ...objects.map((each) => getProperty(rt, each, name)));
  const written = objects.find((each) => each instanceof Obj)?.props.get('validationSchema')?.node;
  const loaded = option('load').flatMap((list) => itemsOf(rt, list));
  return {
    validators: option('validate'),
    schemas: option('validationSchema').map((value) => ({ value, written })),
    factories: given(rt, ...loaded.map(({ value }) => settled(rt, value))),
  };
}

/** Every truthy value that these may have. */
function given(rt: Runtime, ...values: Value[]): Single[] {
  return values.flatMap((value) => casesOf(rt, value).map((each) => each.value)).filter(Boolean);
}
