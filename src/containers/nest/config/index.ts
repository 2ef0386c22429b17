import type { Wiring } from '../../../graph/wiring';
import { joined, lazily } from '../../../project/collections';
import type { Project } from '../../../project/project';
import type { NestRoot } from '../root';
import type { LibraryCall, Run } from '../runs';
import { readRoot } from './application';
import { declaredKeysOf } from './declared-keys';
import { CONFIG_PACKAGE } from './loads';
import { findReads } from './reads';
import { findUnvalidated } from './unvalidated';
import { Inspector } from './validators';

/** What the applications load through @nestjs/config and read from it. Nothing is worked out until a rule asks. */
export function describeConfiguration(
  project: Project,
  runs: readonly Run[],
  roots: readonly NestRoot[],
): Pick<Wiring, 'unvalidatedConfig' | 'configReads'> {
  if (!project.uses(CONFIG_PACKAGE)) return {};
  const inspector = new Inspector(project);
  const callsOf = ({ definitions }: NestRoot): LibraryCall[] =>
    joined(runs.find(({ rt }) => rt === definitions.rt)?.configCalls.values() ?? []);
  const configured = lazily(() =>
    roots.filter(({ plan }) => plan.kind !== 'test').map((root) => readRoot(root, callsOf(root), inspector)),
  );
  return {
    unvalidatedConfig: () => configured().flatMap((each) => findUnvalidated(each, inspector)),
    configReads: () => findReads(new Map(configured().map((each) => [each, declaredKeysOf(each, inspector)]))),
  };
}
