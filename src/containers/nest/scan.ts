// Which modules a root has, and under what condition.
import ts from 'typescript';
import { ALWAYS, and, or } from '../../conditions/condition';
import { Arr, ClassValue, Fn, getMetadata, Obj, perClass, type Single, Unknown } from '../../evaluator';
import { nameOf } from '../shared/tokens';
import type { Handover } from './edits/handover';
import { KEYS } from './metadata-keys';
import { anchorOf, type Import, NestModule, type Scan } from './modules';
import { undefinedEntry } from './providers';
import { divide } from './starts';
import { dereference, entriesIn, type Entry } from './values';

type ModuleFor = (value: Obj, entry: Entry, outer: ts.Node | undefined) => NestModule;

/**
 * Follows imports from the top modules, breadth first, so that each module's anchor is on a shortest path.
 * Tops after the first are loaded lazily.
 */
export function scanModules(
  scan: Scan,
  tops: readonly Entry[],
  fallback: ts.Node | undefined,
  handover?: Handover,
): NestModule[] {
  const modules = new Map<Obj, NestModule>();
  const moduleFor: ModuleFor = (value, entry, outer) => {
    let module = modules.get(value);
    if (module) return module;
    const definition = scan.definitions.moduleFor(value);
    const anchor = anchorOf(scan, entry, outer);
    module = handover?.moduleFor(value, definition, anchor) ?? new NestModule(value, definition, anchor);
    modules.set(value, module);
    return module;
  };
  const starts = tops.flatMap((entry) =>
    entry.value instanceof Obj ? [{ module: moduleFor(entry.value, entry, fallback), entry }] : [],
  );
  for (const module of modules.values()) {
    if (scan.moduleOverrides.length > 0 || !handover?.keepsImports(module)) listImports(scan, module, moduleFor);
    else for (const each of module.imports) each.module = moduleFor(each.module.value, each.entry, module.anchor);
  }
  spreadConditions(starts);
  if (starts[0] && starts.length > 1) markLazy(modules.values(), starts[0].module);
  return [...modules.values()];
}

function listImports(scan: Scan, module: NestModule, moduleFor: ModuleFor): void {
  const { definition, imports, unknownImports, declaredImports, rejectedImports, anchor } = module;
  for (const list of [imports, unknownImports, declaredImports, rejectedImports]) list.length = 0;
  const entries =
    scan.moduleOverrides.length > 0 ? definition.imports.flatMap((each) => overridden(scan, each)) : definition.imports;
  for (const entry of entries) {
    const { value } = entry;
    const declared = value instanceof Unknown ? scan.declared.find((each) => isNamed(entry, each.module)) : undefined;
    const problem = problemWith(value);
    if (declared) declaredImports.push({ value, declared });
    else if (value instanceof Unknown) unknownImports.push(value);
    else if (value === undefined) rejectedImports.push(undefinedEntry(entry));
    else if (problem) rejectedImports.push({ entry, problem });
    else if (value instanceof Obj) imports.push({ module: moduleFor(value, entry, anchor), entry });
  }
}

function overridden({ definitions: { rt }, moduleOverrides }: Scan, entry: Entry): Entry[] {
  const overrides = moduleOverrides.filter(({ from }) => dereference(rt, from) === entry.value);
  return divide(entry.when, overrides).flatMap(([override, when]) =>
    override ? entriesIn(rt, [{ ...override.to, when }], (value) => dereference(rt, value)) : { ...entry, when },
  );
}

// `BillingModule` names `BillingModule`, `BillingModule.forRoot(...)` and `...BillingModule` alike.
function isNamed({ node, via }: Entry, name: string): boolean {
  return [node, via].some((each) => {
    const text = each?.getText().replace(/^\.\.\./, '') ?? '';
    return text.startsWith(name) && !/^[\w$]/.test(text.slice(name.length));
  });
}

const problemWithClass = perClass((type): string | undefined => {
  if (getMetadata(type, KEYS.controller) === true) return 'is a controller, not a module. Move it to `controllers`';
  const isProvider = getMetadata(type, KEYS.injectable) === true || getMetadata(type, KEYS.filter) === true;
  return isProvider ? 'is a provider, not a module. Move it to `providers`' : undefined;
});

function problemWith(value: Single): string | undefined {
  if (value instanceof ClassValue) return problemWithClass(value);
  if (!(value instanceof Obj)) return `is \`${nameOf(value)}\`, not a module`;
  if (value instanceof Arr) return 'is a list, not a module. Spread it';
  if (value instanceof Fn || value.props.has('module')) return undefined;
  if (value.props.has('provide')) return 'is a provider, not a module. Move it to `providers`';
  const isLiteral = value.node !== undefined && ts.isObjectLiteralExpression(value.node) && !value.open;
  return isLiteral ? 'is an object with no `module`' : undefined;
}

function spreadConditions(starts: readonly Import[]): void {
  const pending = starts.map(({ module, entry }) => ({ module, added: entry.when }));
  for (const { module, added } of pending) {
    const when = or(module.when, added);
    if (when === module.when) continue;
    module.when = when;
    for (const each of module.imports)
      if (each.module.when !== ALWAYS) pending.push({ module: each.module, added: and(when, each.entry.when) });
  }
}

function markLazy(modules: Iterable<NestModule>, top: NestModule): void {
  const eager = new Set([top]);
  for (const { imports } of eager) for (const { module } of imports) eager.add(module);
  for (const module of modules) module.isLazy = !eager.has(module);
}
