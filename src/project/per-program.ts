import { cached, perNode } from './collections';
import type { Project } from './project';

/** Remembers a function's result for each key, until the project moves on to another program. */
export function perProgram<K, T>(compute: (project: Project, key: K) => T): (project: Project, key: K) => T {
  const cacheOf = perNode<object, Map<K, T>>(() => new Map());
  return (project, key) => cached(cacheOf(project.types), key, () => compute(project, key));
}
