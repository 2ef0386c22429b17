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

function callbacksLeftOut(leadsOf) {
  const program = new MemoryCompiler().program({ 'orders.spec.ts': SOURCE });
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
