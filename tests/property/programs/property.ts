import fc from 'fast-check';
import { inspect } from 'node:util';
import vm from 'node:vm';
import { ALWAYS, and, type Condition, NEVER } from '../../../src/conditions/condition';
import { Arr, equal, narrow, truthy, type Value } from '../../../src/evaluator';
import { evaluateFiles, type Evaluation } from '../../support/evaluate';
import { show } from '../../support/show';
import type { Tally } from '../tally';
import { admits, isKnown } from './admits';
import { programs } from './grammar';

type Environment = Readonly<Record<'A' | 'B', string | undefined>>;

const ENVIRONMENTS: Environment[] = [undefined, 'on', 'x'].flatMap((A) => [undefined, 'on'].map((B) => ({ A, B })));

/** In every environment, whatever the evaluator knows of a program's result is what Node computes. */
export function evaluatorAgreesWithNode(tally: Tally): fc.IProperty<[string]> {
  return fc.property(programs, (source) => {
    compareWithNode(source, tally);
  });
}

function compareWithNode(source: string, tally: Tally): void {
  const evaluation = evaluateFiles({
    'main.ts': `${source}\nconst { A: a$, B: b$ } = process.env;\nexport { result, a$, b$ };`,
  });
  const result = evaluation.exported('result');
  // The containers' models trust nothing once a limit has cut a statement short.
  if (evaluation.rt.skipped.length > 0) {
    tally.add('programs cut short by a limit');
    return;
  }
  const run = compile(source);
  for (const env of ENVIRONMENTS) {
    const actual = run(env);
    if (!actual) {
      tally.add('runs that fail in Node');
      continue;
    }
    const situation = situationOf(evaluation, env);
    if (admits(result, actual, situation) === NEVER) throw new Error(explain(result, actual, situation, env) + source);
    tally.add(isKnown(result, situation) ? 'runs known in full' : 'runs known in part');
  }
}

/** Only `throw` statements are followed, so a run in which JavaScript itself raises an error has no result. */
function compile(source: string): (env: Environment) => unknown[] | undefined {
  const rethrowing = source.replaceAll('catch (error) {', '$& if (error instanceof Error) throw error;');
  const body = `'use strict'; try { ${rethrowing}\nreturn result; } catch {}`;
  const run = vm.compileFunction(body, ['process']) as (process: object) => unknown[] | undefined;
  return (env) => run({ env });
}

function situationOf({ rt, exported }: Evaluation, env: Environment): Condition {
  const is = (variable: Value, text: string | undefined): Condition =>
    and(equal(rt, variable, text), text ? truthy(rt, variable) : ALWAYS);
  return and(is(exported('a$'), env.A), is(exported('b$'), env.B));
}

function explain(result: Value, actual: unknown[], situation: Condition, env: Environment): string {
  const list = narrow(result, situation);
  const parts = list instanceof Arr ? list.items.map(({ value }) => value) : [];
  const at = parts.findIndex((part, index) => admits(part, actual[index], situation) === NEVER);
  const [ours, theirs] = at < 0 ? [result, actual] : [narrow(parts[at], situation), actual[at]];
  const where = at < 0 ? 'result' : `result[${at}]`;
  return `With ${inspect(env)}, Node makes ${where} ${inspect(theirs, { depth: 5, breakLength: Infinity })}, not ${show(ours)}.`;
}
