import type { Wiring } from '../../graph/wiring';
import type { Project } from '../../project/project';
import type { Settings } from '../../project/settings';

export interface Container {
  readonly read: (project: Project, settings: Settings) => Wiring;
}
