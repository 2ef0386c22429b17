// One session for each entry file that uses the container, with only the files that it runs.
import ts from 'typescript';
import { alternatives, Obj, settled, type Value } from '../../../evaluator';
import { isTypeStatement } from '../../../project/declarations';
import { shapeOf } from '../../../project/module-shape';
import type { Project } from '../../../project/project';
import { classAround, type FunctionNode, functionsAround } from '../../../project/syntax';
import { calledName, surelyCalls } from '../callers';
import { helperCalls } from '../helper-calls';
import { Leads } from '../uncalled';
import type { ApiUse } from './api-calls';
import { isInsideFactory } from './factories';
import { Registrars } from './registrars';
import type { Session } from './session';
import type { Usage } from './usage';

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
  const calls = [...usage.creations, ...[...lookups, ...registrations].map(({ node }) => node)];
  const leads = new Leads(project, calls);
  const creators = new Leads(project, usage.creations);
  const leading = project.imports.dependantsOf(new Set(calls.map((node) => node.getSourceFile())));
  const byNode = new Map(lookups.map((lookup) => [lookup.node, lookup]));
  const entries = project.imports.entries.filter((file) => leading.has(file) && !project.isTest(file));
  const creating = creators.files;
  const isActive = (file: ts.SourceFile): boolean => acts(file) || creating.has(file);
  const registrars = new Registrars(project, registrations, usage.untypedRegistrations);
  const isInert = (fn: FunctionNode): boolean => usage.isInert?.(fn) === true;
  let applications: Session[] = [];
  const isInApplication = (file: ts.SourceFile): boolean => applications.some(({ rt }) => rt.modules.hasRun(file));
  const { lookupMethods } = usage;
  const open = (entry: ts.SourceFile): Session =>
    usage.open({ project, entry, leads, registrars, isInert, isInApplication, lookups: byNode, lookupMethods });

  const sessions = (usage.entries ?? entries.filter(isActive)).map((entry) => runEntry(open(entry), creators));
  applications = sessions.filter((session) => !session.host && !isLoadedByAnother(session, sessions));
  // The rest is library code. It shares one session, which is judged only where no application has been.
  const rest = project.files.filter((file) => !project.isTest(file) && !isInApplication(file));
  const [first = rest[0]] = [
    ...entries.filter((file) => !isActive(file)),
    ...sessions.filter(({ host }) => host).map(({ context }) => context.entry),
  ];
  if (!first || rest.length === 0) return applications;
  const library = open(first);
  library.host = HOST;
  for (const file of [...entries.filter((entry) => rest.includes(entry)), ...rest])
    library.rt.modules.ofSource(file).load();
  library.afterEntry?.();
  creators.runRest(library.rt, (fn) => mayStart(library, fn) && !applications.some(({ rt }) => rt.called.has(fn)));
  return [...applications, library];
}

/**
 * A file that an application loads by a computed name or a glob only looks like an entry.
 * Of two that load each other, the first counts.
 */
function isLoadedByAnother(session: Session, all: readonly Session[]): boolean {
  const runs = (runner: Session, { context }: Session): boolean => runner.rt.modules.hasRun(context.entry);
  return all.some(
    (other, index) =>
      !other.host &&
      other !== session &&
      runs(other, session) &&
      (!runs(session, other) || index < all.indexOf(session)),
  );
}

/** Whether running a file can start anything: it is more than declarations of classes and types. */
function acts(file: ts.SourceFile): boolean {
  const isPassive = (statement: ts.Statement): boolean =>
    ts.isImportDeclaration(statement)
      ? statement.importClause !== undefined
      : ts.isClassLike(statement) || isTypeStatement(statement) || ts.isExportDeclaration(statement);
  return !file.statements.every(isPassive);
}

/** Whether a function that nothing has called is to be run by itself, rather than left to the container. */
function mayStart(session: Session, fn: FunctionNode): boolean {
  const { project, isInert } = session.context;
  return !project.isTest(fn.getSourceFile()) && !isInert(fn) && !isInsideFactory(session, fn);
}

/** Whether a function is part of a container module or its like, which calls it with arguments that are known. */
function servesInertCode({ context: { project, isInert } }: Session, fn: FunctionNode): boolean {
  const name = calledName(fn);
  const calls = name ? project.callsNamed([name.text], [fn.getSourceFile()]) : [];
  return calls.some((call) => functionsAround(call).some(isInert) && surelyCalls(project, call, fn));
}

/** Whether the code that alone can call a function has run without doing so, as behind `if (container.isBound(key))`. */
function isPassedOver({ rt }: Session, fn: FunctionNode): boolean {
  const hasRun = (call: ts.Node): boolean => functionsAround(call).every((caller) => rt.called.has(caller));
  return helperCalls(fn)?.every(hasRun) ?? false;
}

function runEntry(session: Session, creators: Leads): Session {
  const { rt, context } = session;
  const { entry, leads, isInert } = context;
  const module = rt.modules.ofSource(entry);
  module.load();
  session.clock.entryEnd = session.now().tick;
  const startsByItself = session.requests.length > 0;
  // A function that makes a container mostly fills that one, which running it will show.
  if (startsByItself) session.byServices.catchUp(({ node }) => !functionsAround(node).some((fn) => creators.has(fn)));
  const exported = [...shapeOf(entry).exports.keys()].map((name) => rt.attempt(() => module.exportOf(name, undefined)));
  const results = leads.runRest(
    rt,
    (fn) =>
      fn.getSourceFile() === entry &&
      !classAround(fn) &&
      !isInert(fn) &&
      !servesInertCode(session, fn) &&
      !isPassedOver(session, fn),
  );
  session.afterEntry?.();
  if (!startsByItself && !hasFilledContainer(session)) session.host = HOST;
  results.push(...creators.runRest(rt, (fn) => rt.modules.hasRun(fn.getSourceFile()) && mayStart(session, fn)));
  for (const value of [...(startsByItself ? [] : exported), ...results]) handOut(session, value);
  return session;
}

function hasFilledContainer({ bindings, requests, stores }: Session): boolean {
  if (bindings.some(({ isEntryPoint }) => isEntryPoint)) return true;
  const isFilled = bindings.some(({ place }) => place && !ts.findAncestor(place, ts.isDecorator));
  return isFilled && (requests.length > 0 || stores.some(({ scope }) => scope.place));
}

/** Whoever gets a container from the entry file may add to it. */
function handOut(session: Session, given: Value): void {
  const { rt } = session;
  for (const { value } of alternatives(rt.attempt(() => settled(rt, given)))) {
    const store = value instanceof Obj ? session.storeOf(value) : undefined;
    if (store)
      store.escaped ??= {
        reason: 'the container is handed to a caller that could not be followed',
        place: store.scope.place,
      };
  }
}
