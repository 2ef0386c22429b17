// Code that is taken to lead to an injection is run in full, so too much of it makes a large application slow.
import ts from 'typescript';
import { expect, test } from 'vitest';
import { InjectionCalls } from '../../src/containers/angular/syntax/injection-calls';
import { Project } from '../../src/project/project';
import { findAll } from '../../src/project/syntax';
import { MemoryCompiler } from '../support/memory-program';

const SOURCE = `import { inject, Injectable, Injector } from '@angular/core';
function injectClock() { return inject(Date); }
class Helper { prepare() { return injectClock(); } }
@Injectable() class Dialogs {
  constructor(private injector: Injector) {}
  open() { return this.injector.get(Date); }
  reopen() { return this.open(); }
}
@Injectable() class Popups extends Dialogs { show() { return this.open(); } }
@Injectable() class Page {
  constructor(private dialogs: Dialogs) {}
  byHand() { return new Helper().prepare(); }
  throughInjected() { return this.dialogs.open(); }
  namesake() { return this.reopen(); }
  reopen() { return window.open(); }
}`;

test('a method of an injected service leads to an injection only from its own class and its heirs', () => {
  const program = new MemoryCompiler().program({ 'page.ts': SOURCE });
  program.getTypeChecker();
  const project = new Project(program, () => false);
  const calls = new InjectionCalls(project);
  const methods = project.files.flatMap((file) => findAll(file, ts.isMethodDeclaration));
  const leading = methods.filter((each) => calls.mayInject(each)).map(({ name }) => name.getText());
  expect(leading).toEqual(['prepare', 'open', 'reopen', 'show', 'byHand']);
});
