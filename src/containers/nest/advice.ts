// The likeliest fix for a token that a module cannot get.
import type ts from 'typescript';
import { NEVER } from '../../conditions/condition';
import { ClassValue, isProjects, Obj, type Single } from '../../evaluator';
import type { Advice, Remedy } from '../../graph/graph';
import { byFileName } from '../../project/paths';
import { isAbstract, nameOf, packageOf, suggestSpelling } from '../shared/tokens';
import type { Definition } from './module-definition';
import type { Definitions } from './definitions';
import type { Injector } from './injector';
import type { NestModule, Scan } from './modules';
import { dereference } from './values';

export interface Adviser {
  readonly definitions: Definitions;
  readonly injector: Injector;
  readonly scan: Pick<Scan, 'moduleOverrides'>;
  /** All of the project's module classes, in this application or not. */
  readonly moduleClasses: readonly ClassValue[];
}

function pointingAt({ definitions }: Adviser, text: string, { place }: Definition): Advice {
  return { text, place: definitions.rt.project.owns(place) ? place : undefined };
}

function adding(adviser: Adviser, text: string, to: Definition, list: string, what: Single): Advice {
  const { project } = adviser.definitions.rt;
  const owner = project.owns(to.literal) ? to.literal : undefined;
  const remedy: Remedy | undefined =
    owner && what instanceof ClassValue && project.owns(what.node)
      ? { kind: 'add-entry', owner, list, declaration: what.node }
      : undefined;
  return { ...pointingAt(adviser, text, to), remedy };
}

export function adviseOn(adviser: Adviser, module: NestModule, token: Single, written: ts.Node | undefined): Advice {
  return (
    fromOtherModule(adviser, module, token) ??
    fromReplaced(adviser, token) ??
    fromOutside(adviser, module, token) ??
    whereUnregistered(adviser, module, token, written)
  );
}

function fromOtherModule(adviser: Adviser, module: NestModule, token: Single): Advice | undefined {
  const { injector, definitions } = adviser;
  const holders = (injector.everywhere.get(token) ?? [])
    .map((held) => held.module)
    .filter((each) => each !== module && each.providers.has(token));
  const inSight = new Set([...injector.sightsOf(module)].map((sight) => sight.module));
  const seen = holders.find((each) => inSight.has(each));
  if (seen?.definition.exports.has(token))
    return { text: `\`${seen.scope.name}\` provides it only under a condition that never holds here.` };
  if (seen)
    return adding(
      adviser,
      `\`${seen.scope.name}\` provides it but does not export it.`,
      seen.definition,
      'exports',
      token,
    );

  const holder = holders.find((each) => each.definition.exports.has(token)) ?? holders[0];
  if (!holder) return undefined;
  const [from, here] = [`\`${holder.scope.name}\``, `\`${module.scope.name}\``];
  if (!holder.definition.exports.has(token)) {
    return pointingAt(
      adviser,
      `${from} provides it. Export it there, and import ${from} in ${here}.`,
      module.definition,
    );
  }
  if (!definitions.rt.project.owns(module.definition.place) && module.definition.type !== undefined) {
    return {
      text: `${from} exports it. Add that module to the \`imports\` of the options given to ${here}, or make it global.`,
    };
  }
  const isDynamic = holder.value !== holder.definition.type;
  const text = isDynamic
    ? `A configured ${from} exports it, but ${here} does not import that one. Import it here, or make it global.`
    : `${from} exports it. Import ${from} in ${here}.`;
  return adding(adviser, text, module.definition, 'imports', isDynamic ? undefined : holder.value);
}

function offers({ exports, providers }: Definition, token: Single): boolean {
  return exports.has(token) && providers.some((each) => each.token === token);
}

function fromReplaced({ definitions, scan }: Adviser, token: Single): Advice | undefined {
  const replaced = scan.moduleOverrides
    .map(({ from }) => definitions.rt.attempt(() => dereference(definitions.rt, from)))
    .flatMap((value) => (value instanceof Obj ? definitions.moduleFor(value) : []))
    .find((definition) => offers(definition, token));
  return (
    replaced && {
      text: `\`${replaced.name}\` exports it, but the test overrides that module. Provide and export it in the replacement.`,
    }
  );
}

function fromOutside(adviser: Adviser, module: NestModule, token: Single): Advice | undefined {
  // The order in which files ran is another after an edit.
  const [exporter] = adviser.moduleClasses
    .filter((type) => offers(adviser.definitions.moduleFor(type), token))
    .sort((a, b) => byFileName(a.node.getSourceFile(), b.node.getSourceFile()))
    .map((type) => adviser.definitions.moduleFor(type));
  if (!exporter || exporter === module.definition) return undefined;
  const kind = exporter.global === NEVER ? '' : 'The global module ';
  return adding(
    adviser,
    `${kind}\`${exporter.name}\` exports it, but nothing imports that module here.`,
    module.definition,
    'imports',
    exporter.type,
  );
}

function whereUnregistered(adviser: Adviser, module: NestModule, token: Single, written: ts.Node | undefined): Advice {
  const { injector, definitions } = adviser;
  const { definition } = module;
  const all = injector.modules.flatMap(({ held }) => held);
  if (injector.modules.some((each) => each.definition.controllers.some((controller) => controller.token === token))) {
    return { text: 'It is a controller, and controllers cannot be injected. Move what is shared into a provider.' };
  }
  const implementing = all.find(
    ({ provider }) =>
      provider.type === token && provider.token !== token && !nameOf(provider.token).startsWith("'APP_"),
  );
  if (implementing)
    return {
      text: `It is registered only under \`${implementing.registration.token.name}\`. Inject that token instead.`,
    };
  const misspelt = suggestSpelling(token, injector.everywhere.keys(), written);
  if (misspelt) return misspelt;
  const here = (text: string): Advice => pointingAt(adviser, text, definition);
  const library = packageOf(token);
  if (library) return here(`Import the module of \`${library}\` that provides it, or add a provider for it.`);
  if (!(token instanceof ClassValue) || !isProjects(definitions.rt, token)) {
    return here('No module provides it. Add a provider, or import a module that exports one.');
  }
  if (isAbstract(token))
    return here(`It is abstract. Provide an implementation with \`{ provide: ${token.name}, useClass: ... }\`.`);
  return adding(adviser, `Add it to the \`providers\` of \`${definition.name}\`.`, definition, 'providers', token);
}
