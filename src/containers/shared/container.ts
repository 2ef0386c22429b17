import type { Wiring } from '../../graph/wiring';
import type { Project } from '../../project/project';
import type { Settings } from '../../project/settings';

export interface Container {
  readonly name: string;
  /** Must be cheap: it is all that a program without this container pays. */
  readonly isUsed: (project: Project, settings: Settings) => boolean;
  readonly read: (project: Project, settings: Settings) => Wiring;
}
