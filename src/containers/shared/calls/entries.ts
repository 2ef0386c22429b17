// One session for each entry file that uses the container, with only the files that it runs.
import ts from 'typescript';
import { alternatives, Obj, settled } from '../../../evaluator';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { classAround, type FunctionNode, functionsAround } from '../../../project/syntax';
import { Leads } from '../uncalled';
import { type ApiUse } from './api-calls';
import type { Session } from './session';

import type { Usage } from './usage';
import { findFillers } from './fillers';

const HOST = {
  reason:
    "no application in this program fills the container, and its host may. Name the application in `settings['di-verify'].roots`",
  place: undefined,
};

export function runSessions(
  project: Project,
  usage: Usage,
  lookups: readonly ApiUse[],
  registrations: readonly ApiUse[],
): Session[] {
  const calls = [...lookups, ...registrations].map(({ node }) => node);
  const leads = new Leads(project, [...usage.creations, ...calls]);
  const creators = new Leads(project, usage.creations);
  const holders = new Set([...usage.creations, ...calls].map((node) => node.getSourceFile()));
  const leading = project.imports.dependantsOf(holders);
  const byNode = new Map(lookups.map((lookup) => [lookup.node, lookup]));
  const entries = project.imports.entries.filter((file) => leading.has(file) && !project.isTest(file));
  const [active, passive] = [true, false].map((wanted) =>
    entries.filter((file) => (acts(file) || creators.files.has(file)) === wanted),
  );
  let fillers: ReadonlySet<FunctionNode> | undefined;
  const mayFill = (fn: FunctionNode): boolean => (fillers ??= findFillers(project, registrations)).has(fn);
  const open = (entry: ts.SourceFile): Session => usage.open({ project, entry, leads, mayFill, lookups: byNode });

  const isInert = (fn: FunctionNode): boolean => usage.isInert?.(fn) === true;

  const sessions = (usage.entries ?? active ?? []).map((entry) => {
    const session = open(entry);
    runEntry(session, leads, creators, isInert);
    return session;
  });
  // A file that an application loads by a computed name or a glob only looks like an entry.
  const runs = (session: Session, other: Session): boolean => session.rt.modules.hasRun(other.context.entry);
  const isLoaded = (session: Session): boolean =>
    sessions.some(
      (other, index) =>
        !other.host &&
        other !== session &&
        runs(other, session) &&
        (!runs(session, other) || index < sessions.indexOf(session)),
    );
  const applications = sessions.filter((session) => !session.host && !isLoaded(session));
  // The rest is library code. It shares one session, which is judged only where no application has been.
  const rest = project.files.filter(
    (file) => !project.isTest(file) && !applications.some(({ rt }) => rt.modules.hasRun(file)),
  );
  const [first = rest[0]] = [
    ...(passive ?? []),
    ...sessions.filter(({ host }) => host).map(({ context }) => context.entry),
  ];
  if (!first || rest.length === 0) return applications;
  const library = open(first);
  library.host = HOST;
  for (const file of [...entries.filter((entry) => rest.includes(entry)), ...rest])
    library.rt.modules.ofSource(file).load();
  library.afterEntry?.();
  creators.runRest(
    library.rt,
    (fn) => !isInert(fn) && !isInsideFactory(library, fn) && !applications.some(({ rt }) => rt.called.has(fn)),
  );
  return [...applications, library];
}

/** Whether running a file can start anything: it is more than declarations of classes and types. */
function acts(file: ts.SourceFile): boolean {
  const isPassive = (statement: ts.Statement): boolean =>
    ts.isImportDeclaration(statement)
      ? statement.importClause !== undefined
      : ts.isClassLike(statement) ||
        ts.isInterfaceDeclaration(statement) ||
        ts.isTypeAliasDeclaration(statement) ||
        ts.isExportDeclaration(statement);
  return !file.statements.every(isPassive);
}

function runEntry(session: Session, leads: Leads, creators: Leads, isInert: (fn: FunctionNode) => boolean): void {
  const { rt, context } = session;
  const { entry } = context;
  const module = rt.modules.ofSource(entry);
  module.load();
  const startsByItself = session.requests.length > 0;
  const exported = [...shapeOf(entry).exports.keys()].map((name) => rt.attempt(() => module.exportOf(name, undefined)));
  const results = leads.runRest(rt, (fn) => fn.getSourceFile() === entry && !classAround(fn) && !isInert(fn));
  session.afterEntry?.();
  const isFilled = session.bindings.some(({ place }) => place && !ts.findAncestor(place, ts.isDecorator));
  const isApplication =
    startsByItself ||
    session.bindings.some(({ isEntryPoint }) => isEntryPoint) ||
    (isFilled && (session.requests.length > 0 || session.stores.some(({ scope }) => scope.place)));
  if (!isApplication) session.host = HOST;
  results.push(
    ...creators.runRest(
      rt,
      (fn) => rt.modules.hasRun(fn.getSourceFile()) && !isInert(fn) && !isInsideFactory(session, fn),
    ),
  );
  // Whoever gets a container from the entry file may add to it.
  for (const value of [...(startsByItself ? [] : exported), ...results]) {
    for (const each of alternatives(rt.attempt(() => settled(rt, value)))) {
      const store = each.value instanceof Obj ? session.storeOf(each.value) : undefined;
      if (store)
        store.escaped ??= {
          reason: 'the container is handed to a caller that could not be followed',
          place: store.scope.place,
        };
    }
  }
}

export function isInsideFactory({ bindings }: Session, node: ts.Node): boolean {
  const around: ts.Node[] = [node, ...functionsAround(node)];
  return bindings.some(
    ({ factory }) => factory instanceof Obj && factory.node !== undefined && around.includes(factory.node),
  );
}
