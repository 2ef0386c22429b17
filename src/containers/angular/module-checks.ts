// Entries of `imports` and `declarations` that Angular refuses.
import { ClassValue, type Single } from '../../evaluator';
import { unreadClassDecorator } from '../shared/decorators';
import { type Definitions, isDeclarable, kindOf } from './definitions';
import { cycleHint } from './providers';
import type { Registry } from './registry';
import { type Entry, isRecord } from './values';

/** Checks the project's modules and components that a root holds. */
export function checkModules(registry: Registry): void {
  const { definitions, project } = registry.run;
  for (const type of registry.everywhere.keys()) {
    const kind = kindOf(type);
    if (!(type instanceof ClassValue) || !project.owns(type.node) || (kind !== 'NgModule' && kind !== 'Component'))
      continue;
    const refuse = (entry: Entry, text: string | undefined): void => {
      if (text && project.owns(entry.node)) registry.refuse({ ...entry, text });
    };
    for (const entry of definitions.list(type, 'imports')) refuse(entry, importProblem(definitions, type, entry));
    for (const entry of definitions.list(type, 'declarations'))
      refuse(entry, declarationProblem(definitions, entry.value));
  }
}

function importProblem(definitions: Definitions, importer: ClassValue, entry: Entry): string | undefined {
  const { value } = entry;
  if (value === undefined) return `This import is \`undefined\`.${cycleHint(entry)}`;
  if (isRecord(value) && value.props.has('ngModule') && kindOf(importer) === 'Component') {
    return "A component cannot import a module with providers. Pass it to `importProvidersFrom` in the application's `providers`.";
  }
  if (!(value instanceof ClassValue) || unreadClassDecorator(value)) return undefined;
  if (isService(value)) return `\`${value.name}\` is a service. List it under \`providers\`, not \`imports\`.`;
  return isDeclarable(value) && definitions.isStandalone(value) === false
    ? `\`${value.name}\` is not standalone. Import the module that declares it.`
    : undefined;
}

function declarationProblem(definitions: Definitions, value: Single): string | undefined {
  if (!(value instanceof ClassValue) || unreadClassDecorator(value)) return undefined;
  if (isService(value)) return `\`${value.name}\` is a service. List it under \`providers\`, not \`declarations\`.`;
  return isDeclarable(value) && definitions.isStandalone(value) === true
    ? `\`${value.name}\` is standalone. List it under \`imports\`, not \`declarations\`.`
    : undefined;
}

function isService(type: ClassValue): boolean {
  return kindOf(type) === 'Injectable' && type.parent === undefined;
}
