// The commands that Ace finds in the application's folder.
import path from 'node:path';
import ts from 'typescript';
import type { Condition } from '../../conditions/condition';
import { ancestry, ClassValue, getProperty, Obj, type Value } from '../../evaluator';
import type { Invocation } from '../../project/file-facts';
import type { Project } from '../../project/project';
import { ownersOfMember } from '../../project/receivers';
import { unwrap } from '../../project/syntax';
import { END, type Instant } from '../shared/calls/store';
import { applicationFiles, requestBuild } from './builds';
import { firstValues } from './given';
import type { AdonisStore } from './records';
import type { AdonisSession } from './session';

const METHODS = ['prepare', 'interact', 'run', 'completed'];
// The application, the kernel, the parsed arguments, the UI and the prompt.
const CONSTRUCTOR_VALUES = firstValues(5);

/** `beforeBoot` is when a command runs that does not start the application. */
export function requestCommands(
  session: AdonisSession,
  container: AdonisStore,
  rc: Value,
  when: Condition,
  beforeBoot: Instant,
): void {
  const { rt } = session;
  const directories = rt.attempt(() => getProperty(rt, rc, 'directories'));
  const folder = directories instanceof Obj ? directories.props.get('commands')?.value : undefined;
  for (const file of applicationFiles(session, typeof folder === 'string' ? folder : 'commands')) {
    // The loader passes over files whose names start with an underscore.
    if (path.posix.basename(file.fileName).startsWith('_')) continue;
    const type = rt.attempt(() => rt.modules.ofSource(file).exportOf('default', undefined));
    if (!(type instanceof ClassValue)) continue;
    const source = { value: type, when, node: type.node.name ?? type.node };
    const build = { source, methods: METHODS, constructorValues: CONSTRUCTOR_VALUES };
    requestBuild(session, container, build, runsBeforeBoot(session, type) ? beforeBoot : END);
  }
}

function runsBeforeBoot(session: AdonisSession, type: ClassValue): boolean {
  const { rt } = session;
  const { project } = rt;
  const startsApp = rt.attempt(() => getProperty(rt, getProperty(rt, type, 'options'), 'startApp'));
  if (startsApp !== undefined && startsApp !== false) return false;
  const files = applicationFiles(session);
  const launchers = project.filesWith('.ace()', files);
  if (launchers.length === 0) return false;
  // The project may boot the application by hand, or run the command from code that has.
  const name = rt.attempt(() => getProperty(rt, type, 'commandName'));
  const ownFiles = ancestry(type)
    .classes.map(({ node }) => node.getSourceFile())
    .filter((file) => project.owns(file));
  const mayRunIt = (call: Invocation): boolean => {
    const first = call.arguments?.[0];
    return (
      first !== undefined &&
      (!ts.isStringLiteralLike(first) || first.text === name) &&
      mayBeKernels(project, call.expression)
    );
  };
  const executed = project.callsNamed(['exec'], files);
  return project.callsNamed(['boot'], [...launchers, ...ownFiles]).length === 0 && !executed.some(mayRunIt);
}

/** Whether a method is Ace's, or belongs to no known type or to an interface of the project's that a kernel could fit. */
function mayBeKernels(project: Project, method: ts.Expression): boolean {
  const callee = unwrap(method);
  if (!ts.isPropertyAccessExpression(callee)) return false;
  const owners = ownersOfMember(project, callee);
  return (
    owners.some(({ packageName }) => packageName === '@adonisjs/ace') ||
    owners.every(({ declaration }) => project.owns(declaration) && !ts.isClassLike(declaration))
  );
}
