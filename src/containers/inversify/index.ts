import { readCalls } from '../shared/calls/read';
import type { Container } from '../shared/container';
import { findUsage } from './usage';

export const inversify: Container = {
  read: (project) => readCalls(project, findUsage(project)),
};
