// A suite may have thousands of tests that call one helper, and each test that leads to a lookup is run in full.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { Leads } from '../../src/containers/shared/uncalled';
import { Project } from '../../src/project/project';
import { findAll } from '../../src/project/syntax';
import { MemoryCompiler } from '../support/memory-program';

const SOURCE = `export {};
declare const app: any, admin: any, it: any, describe: any;
function find(on, token) { return on.get(token); }
function first() { find(app, Date); }
function second() { find(app, Date); }
it('first', () => find(app, Date));
it('repeat', () => find(app, Date));
it('other application', () => find(admin, Date));
it('other token', () => find(app, Map));
it('local', () => { const token = Set; find(app, token); });
it('other local', () => { const token = Array; find(app, token); });
it('through a named function', () => second());
describe('suite', () => { it('in another suite', () => find(app, Date)); });`;

const SHARED = `export let shared: any;
export function share(next) { shared = next; }`;

function callbacksLeftOut(leadsOf, source = SOURCE) {
  const program = new MemoryCompiler().program({ 'orders.spec.ts': source, 'shared.ts': SHARED });
  program.getTypeChecker();
  const project = new Project(program, () => true);
  const leads = leadsOf(project, project.callsNamed(['get']));
  const callbacks = project.files.flatMap((file) => findAll(file, ts.isArrowFunction));
  return callbacks.filter((each) => !leads.has(each)).map(({ parent }) => parent.arguments[0].text);
}

test('a callback that only repeats the query of one beside it is no lead', () => {
  expect(callbacksLeftOut((project, calls) => new Leads(project, [], calls))).toEqual(['repeat']);
});

test('every callback is a lead of a call that changes something', () => {
  expect(callbacksLeftOut((project, calls) => new Leads(project, calls))).toEqual([]);
});

test.each([
  ['a hook assigns to its variable', 'find(app)', `it('hook', () => { app = admin; });`],
  ['a hook destructures into its variable', 'find(app)', `it('hook', () => { ({ app } = admin); });`],
  ['a hook calls a function that assigns', 'find(app)', `it('hook', () => signInAgain());`],
  ['a hook assigns to a member', 'find(state.app)', `it('hook', () => { state.app = admin; });`],
  ['a hook has another file assign', 'find(shared)', `it('hook', () => share(admin));`],
  ["a hook assigns to the helper's variable", 'findInApp()', `it('hook', () => { app = admin; });`],
  ['a hook starts an application', 'find(state.app)', `it('hook', () => restart(state));`],
])('a query is no repeat after %s', (_, query, hook) => {
  const source = `import { share, shared } from './shared';
declare const admin: any, state: any, it: any, start: any;
let app, title;
function find(on) { return on.get(Date); }
function findInApp() { return app.get(Date); }
function signIn() { app = admin; }
function signInAgain() { signIn(); }
function restart(holder) { Object.assign(holder, start()); }
it('first', () => ${query});
${hook}
it('second', () => ${query});
it('other write', () => { title = 'orders'; });
it('repeat', () => ${query});`;
  const leadsOf = (project, calls) => new Leads(project, project.callsNamed(['start']), calls);
  expect(callbacksLeftOut(leadsOf, source)).toEqual(['other write', 'repeat']);
});
