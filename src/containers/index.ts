import { nest } from './nest';
import type { Container } from './shared/container';
import { tsyringe } from './tsyringe';

export const CONTAINERS: readonly Container[] = [
  nest,
  tsyringe,
  // One line for each container.
];
