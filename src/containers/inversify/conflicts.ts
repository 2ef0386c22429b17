// Decorators that throw where another has been applied to the same class, parameter or property.
import type ts from 'typescript';
import type { Condition } from '../../conditions/condition';
import { argument, asToken, type Call, Obj, Unknown, type Value } from '../../evaluator';
import { cached } from '../../project/collections';
import { isFailureExpected } from '../shared/guards';
import { testsAround } from '../shared/reaching';
import { isVague } from '../shared/tokens';
import type { InversifySession } from './session';
import { isLegacy } from './version';

interface Use {
  readonly name: string;
  /** The key of a tag. */
  readonly key: Value;
  /** The member and the index of the parameter. */
  readonly site: readonly Value[];
  readonly when: Condition;
  readonly file: ts.SourceFile;
}

const NAMING = ['inject', 'multiInject'];
const ONCE_ONLY = [...NAMING, 'injectable', 'named', 'tagged', 'optional', 'unmanaged'];

export class Conflicts {
  private readonly uses = new Map<Value, Use[]>();

  constructor(private readonly session: InversifySession) {}

  /** `made` is the call that makes a decorator, and `applied` the call of that. */
  note(name: string, made: Call, applied: Call): void {
    const { rt, node } = made;
    const target = asToken(rt, argument(applied, 0));
    const key = name === 'tagged' ? argument(made, 0) : undefined;
    if (!ONCE_ONLY.includes(name) || !hasIdentity(target) || !node || !isSureToRun(this.session, node)) return;
    const index = argument(applied, 2);
    const use = {
      name,
      key,
      site: [argument(applied, 1), typeof index === 'number' ? index : undefined],
      when: rt.flow.path,
      file: node.getSourceFile(),
    };
    const earlier = cached(this.uses, target, () => []);
    const other = earlier.find((each) => this.clash(each, use) && this.runTogether(each, use));
    earlier.push(use);
    if (!other) return;
    const text =
      other.name === name
        ? `\`@${name}\` is applied here for the second time, which throws. Remove one.`
        : `\`@${name}\` and \`@${other.name}\` cannot be combined, so this throws. Remove one.`;
    rt.flow.under(other.when, () => {
      this.session.reject(node, text);
    });
  }

  /** Of a library's files, which are all run here, a host may load only one. */
  private runTogether(earlier: Use, { file }: Use): boolean {
    const { host, rt } = this.session;
    return !host || earlier.file === file || rt.project.imports.reachOf(file).has(earlier.file);
  }

  private clash(one: Use, other: Use): boolean {
    if (one.site.some((part, index) => part !== other.site[index])) return false;
    if (one.name === other.name) return one.key === other.key;
    const names = [one.name, other.name];
    return (
      !isLegacy(this.session.version) && (names.includes('unmanaged') || names.every((each) => NAMING.includes(each)))
    );
  }
}

/** A class of Node's, such as `EventEmitter`, is known only as a member of its module. */
function hasIdentity(target: Value): boolean {
  if (!isVague(target)) return target instanceof Obj || target instanceof Unknown;
  return target.facts.source === 'outside' && target.facts.origin?.kind === 'member';
}

/** Code that guards against a repeat reads the container's own metadata, which is not modelled. So any test counts. */
function isSureToRun({ rt, teardown }: InversifySession, node: ts.Node): boolean {
  const isPlain = (call: ts.Node): boolean => testsAround(call).length === 0 && !isFailureExpected(call);
  const isAtStartUp = !rt.isSpeculative && teardown.thread() === undefined;
  return isAtStartUp && rt.project.owns(node) && rt.frame.inProject && rt.trail(node).every(isPlain);
}
