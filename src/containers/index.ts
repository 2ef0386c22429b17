import { angular } from './angular';
import { inversify } from './inversify';
import { nest } from './nest';
import type { Container } from './shared/container';
import { tsyringe } from './tsyringe';
import { typedi } from './typedi';

export const CONTAINERS: readonly Container[] = [
  nest,
  inversify,
  tsyringe,
  typedi,
  angular,
  // One line for each container.
];
