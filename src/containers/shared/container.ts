import type { Wiring } from '../../graph/wiring';
import type { Project } from '../../project/project';
import type { Revision } from '../../project/revision';
import type { Settings } from '../../project/settings';

export interface Reading extends Wiring {
  /** The reading once the project has taken on some edits, where that needs no whole new one. It spends this one. */
  readonly after?: (revisions: readonly Revision[]) => Reading | undefined;
}

export interface Container {
  readonly read: (project: Project, settings: Settings) => Reading;
}
