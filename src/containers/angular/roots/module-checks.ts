// Entries of `imports` and `declarations` that Angular refuses.
import { ClassValue, type Single } from '../../../evaluator';
import { unreadClassDecorator } from '../../shared/decorators';
import { type Definitions, isDeclarable, kindOf } from '../definitions';
import { cycleHint } from '../providers';
import { type Entry, isRecord } from '../values';
import type { Registry } from './registry';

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
      refuse(entry, misplacement(definitions, entry.value, 'declarations'));
  }
}

function importProblem(definitions: Definitions, importer: ClassValue, entry: Entry): string | undefined {
  const { value } = entry;
  if (value === undefined) return `This import is \`undefined\`.${cycleHint(entry)}`;
  if (isRecord(value) && value.props.has('ngModule') && kindOf(importer) === 'Component') {
    return "A component cannot import a module with providers. Pass it to `importProvidersFrom` in the application's `providers`.";
  }
  return misplacement(definitions, value, 'imports');
}

/** Why a class does not belong in a list, if it does not. */
function misplacement(definitions: Definitions, type: Single, list: 'imports' | 'declarations'): string | undefined {
  if (!(type instanceof ClassValue) || unreadClassDecorator(type)) return undefined;
  const { name, parent } = type;
  if (kindOf(type) === 'Injectable' && parent === undefined)
    return `\`${name}\` is a service. List it under \`providers\`, not \`${list}\`.`;
  const isStandalone = isDeclarable(type) ? definitions.isStandalone(type) : undefined;
  if (list === 'imports' && isStandalone === false)
    return `\`${name}\` is not standalone. Import the module that declares it.`;
  if (list === 'declarations' && isStandalone)
    return `\`${name}\` is standalone. List it under \`imports\`, not \`declarations\`.`;
  return undefined;
}
