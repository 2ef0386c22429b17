// The project's registering calls, and the functions that may lead to them.
import type ts from 'typescript';
import { cached } from '../../../project/collections';
import type { Project } from '../../../project/project';
import { type FunctionNode, functionsAround } from '../../../project/syntax';
import { calledName, mayCall } from '../callers';
import type { ApiUse } from './api-calls';
import { type Facades, facadesOf, untypedFacadeCalls } from './facades';
import { Mentions } from './mentions';
import { Wholesale } from './wholesale';

/** The same for all sessions. Its answers err towards too many functions. */
export class Registrars {
  readonly mentions: Mentions;
  readonly wholesale: Wholesale;
  private readonly callers = new Map<FunctionNode, FunctionNode[]>();
  private knownFacades: Facades | undefined;
  private knownUntyped: readonly ApiUse[] | undefined;
  private all: ReadonlySet<FunctionNode> | undefined;

  constructor(
    private readonly project: Project,
    readonly calls: readonly ApiUse[],
    private readonly findUntyped: () => readonly ApiUse[] = () => [],
  ) {
    this.mentions = new Mentions(project);
    this.wholesale = new Wholesale(project);
  }

  get facades(): Facades {
    return (this.knownFacades ??= facadesOf(this.project, this.calls));
  }

  /** See `Usage.untypedRegistrations`. They include such calls of facades. */
  get untyped(): readonly ApiUse[] {
    return (this.knownUntyped ??= [...this.findUntyped(), ...untypedFacadeCalls(this.project, this.calls)]);
  }

  has(fn: FunctionNode): boolean {
    return (this.all ??= new Set(this.leadingTo(this.calls.map(({ node }) => node)))).has(fn);
  }

  /** The functions around some calls, then their callers, and so on. */
  *leadingTo(calls: readonly ts.Node[]): Generator<FunctionNode> {
    const found = new Set(calls.flatMap(functionsAround));
    for (const fn of found) {
      yield fn;
      for (const caller of cached(this.callers, fn, () => this.callersOf(fn))) found.add(caller);
    }
  }

  private callersOf(fn: FunctionNode): FunctionNode[] {
    const { project } = this;
    const name = calledName(fn);
    // A facade's calls are registering calls themselves, told by type.
    if (!name || this.facades.get(fn)?.length) return [];
    const calls = project
      .callsNamed([name.text])
      .filter((call) => !project.isTest(call.getSourceFile()) && mayCall(project, call, fn));
    return [...calls, ...this.wholesale.usesOf(fn)].flatMap(functionsAround);
  }
}
