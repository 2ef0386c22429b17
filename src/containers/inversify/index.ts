import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { findUsage } from './usage';

export const inversify: Container = {
  name: 'inversify',
  isUsed: (project) => project.uses('inversify') || project.uses('@inversifyjs/container'),
  read: (project) => readCalls(project, findUsage(project)),
};
