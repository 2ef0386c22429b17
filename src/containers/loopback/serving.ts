// What an application does once it runs: it builds its servers and observers, and a REST server handles requests.
import ts from 'typescript';
import { and, guess } from '../../conditions/condition';
import { ancestry, evaluateAt, Obj, type Value } from '../../evaluator';
import { ownersOfMember } from '../../project/receivers';
import { unwrap } from '../../project/syntax';
import { END } from '../shared/calls/store';
import { packageOf } from '../shared/tokens';
import { argumentsOf, canSet, chainOf, injectedMethodsOf, propertiesOf } from './injections';
import { valueAt } from './instances';
import { methodOf, methodsWithNeeds, noteFilled } from './invocations';
import { keyOf, LIFE_CYCLE_HOOKS } from './keys';
import { presumeMethods } from './presumed';
import { Context, type Injection, type LoopBinding, type LoopNeed } from './records';
import { hasRoutes, isRoute } from './routes';
import type { LoopBackSession } from './session';
import { hasTag, refresh } from './sources';

/** What @loopback/rest binds in the context of each request. */
const REQUEST_KEYS = [
  ...['rest.http.request', 'rest.http.response', 'rest.http.request.context', 'middleware.http.context'],
  ...['rest.operation.route', 'rest.operation.params', 'rest.operation.returnValue', 'rest.operationSpec.current'],
  ...['controller.current', 'controller.current.ctor', 'controller.current.operation'],
];
const REQUEST_CONTEXTS = new Set(['RequestContext', 'MiddlewareContext', 'InvocationContext']);
const SEQUENCE = 'rest.sequence';

interface RestServer {
  readonly request: Context;
  /** A node of the library: a need that is placed there is no site. */
  readonly node: ts.Node;
}

export function serve(session: LoopBackSession): void {
  const servers = session.bindings.filter((each) => hasTag(each, 'server')).flatMap((each) => start(session, each));
  for (const binding of session.bindings) if (binding.object) refresh(session, binding);
  const serverOver = (store: Context): RestServer | undefined =>
    servers.find(({ request }) => request.chain.includes(store));
  for (const binding of session.bindings) addSetterKeys(session, binding, serverOver(binding.store)?.request);
  for (const { request } of servers) addRequestKeys(session, request);
  if (session.isStarted) addObserverKeys(session);
  keepWhatLibrariesUse(session);

  // A script that only migrates the schema or prints the specification builds no more than it asks for.
  session.isScript = servers.length > 0 && !session.isStarted && session.survey.startsAnApplication;
  if (session.isScript) {
    for (const binding of session.bindings) binding.isOnDemand = true;
    return;
  }
  for (const binding of session.bindings) {
    const server = serverOver(binding.store);
    if (server) requestFor(session, binding, server);
    if (session.isStarted && hasTag(binding, 'lifeCycleObserver')) binding.isOnDemand = false;
  }
  presumeMethods(session, (store) => serverOver(store)?.request ?? store);
}

function start(session: LoopBackSession, binding: LoopBinding): RestServer[] {
  const { rt } = session;
  const { type, store, token, when } = binding;
  const server = session.storeOf(rt.attempt(() => valueAt(session, store, token), when));
  const rest =
    type && ancestry(type).classes.find((each) => each.name === 'RestServer' && packageOf(each) === '@loopback/rest');
  if (!server || !rest) return [];
  const object = rt.object({ scope: 'Request' });
  object.proto = chainOf(server.object).findLast(({ props }) => props.has('getSync')) ?? null;
  const request = session.addStore((name, place) => new Context(name, place, object), undefined, 'RequestContext');
  request.parent = server;
  session.contexts.set(object, request);
  return [{ request, node: rest.node }];
}

function requestFor(session: LoopBackSession, binding: LoopBinding, { request, node: place }: RestServer): void {
  const { token, type, when, isOnDemand } = binding;
  const ask = (need: Omit<LoopNeed, 'place'>): void => {
    session.requests.push({ store: request, need: { ...need, when, place }, at: END });
  };
  const isController = typeof token === 'string' && token.startsWith('controllers.');
  const isPerRequest = ['extensionFor', 'globalInterceptor'].some((name) => hasTag(binding, name));
  if (!isController && token !== SEQUENCE && !(isPerRequest && !isOnDemand)) return;
  if (!request.visible(token, END).some((each) => each.binding === binding)) return;
  binding.isEntryPoint = true;
  // A controller without routes may be another server's, such as one for sockets.
  if (isController && type && !isOnDemand && !hasRoutes(session, type.prototype)) return;
  ask({ token });
  if (!type || !isController) return;
  for (const member of methodsWithNeeds(session, type, type.prototype)) {
    if (!isRoute(session, type.prototype, member)) continue;
    const invocation = methodOf(type, type.prototype, member);
    noteFilled(session, invocation);
    ask({ token: type, invocation });
  }
}

function injectionsOf(session: LoopBackSession, { type }: LoopBinding): Injection[] {
  if (!type) return [];
  const methods = injectedMethodsOf(session, type.prototype).map((member) =>
    argumentsOf(session, type.prototype, member),
  );
  const all = [argumentsOf(session, type, undefined), argumentsOf(session, type, 'value'), ...methods];
  return [...all.flat().filter((each) => each !== undefined), ...propertiesOf(session, type)];
}

function addSetterKeys(session: LoopBackSession, binding: LoopBinding, request: Context | undefined): void {
  const isPerRequest = request !== undefined && binding.isImplicit === true && binding.lifetime !== 'singleton';
  const setters = injectionsOf(session, binding).filter((each) => each.kind === 'setter' && canSet(session, each));
  for (const { selector } of setters)
    session.lateKeys.add(isPerRequest ? request : binding.store, selector, binding.when);
}

/** The framework's keys, and those that the project's middleware, sequence and interceptors bind. */
function addRequestKeys(session: LoopBackSession, request: Context): void {
  const { rt, survey, lateKeys } = session;
  const types = [...session.bindings.map(({ type }) => type?.prototype), ...session.contexts.keys()];
  const inUse = new Set(types.flatMap((each) => (each instanceof Obj ? chainOf(each).map(({ node }) => node) : [])));
  const isInUse = (call: ts.Node): boolean => {
    const holder = ts.findAncestor(call, ts.isClassLike);
    return !holder || inUse.has(holder);
  };
  for (const key of REQUEST_KEYS) lateKeys.add(request, key);
  for (const { node, method, token } of survey.registrations) {
    if (method !== 'bind' || !token || !rt.modules.hasRun(node.getSourceFile())) continue;
    const owners = ownersOfMember(rt.project, unwrap(node.expression) as ts.AccessExpression);
    if (isInUse(node) && owners.some(({ name }) => REQUEST_CONTEXTS.has(name)))
      lateKeys.add(request, evaluateAt(rt, token), undefined, node);
  }
}

/** The hooks of observers are not run here, so what they bind may or may not be there in time. */
function addObserverKeys({ rt, bindings, survey, lateKeys }: LoopBackSession): void {
  const observers = bindings.filter((each) => hasTag(each, 'lifeCycleObserver'));
  for (const { node, method, token } of survey.registrations) {
    const hook = method === 'bind' ? ts.findAncestor(node, ts.isMethodDeclaration) : undefined;
    if (!token || !hook || !LIFE_CYCLE_HOOKS.includes(hook.name.getText())) continue;
    const observer = observers.find(
      ({ type }) => type && ancestry(type).classes.some((each) => each.node === hook.parent),
    );
    if (!observer) continue;
    const isBound = guess({ reason: 'it is bound by a life cycle observer, which is not followed', place: node });
    lateKeys.add(observer.store, evaluateAt(rt, token), and(observer.when, isBound), node);
  }
}

/** A key that a library names is the project's to bind, even where nothing here is seen to ask for it. */
function keepWhatLibrariesUse(session: LoopBackSession): void {
  const { rt, bindings } = session;
  const selectors = bindings.filter(({ isImplicit }) => isImplicit).flatMap((each) => injectionsOf(session, each));
  const used = new Set<Value>(selectors.map(({ selector }) => rt.attempt(() => keyOf(rt, selector))));
  for (const binding of bindings)
    if (used.has(binding.token) || session.libraryKeys.has(binding.token)) binding.isEntryPoint = true;
}
