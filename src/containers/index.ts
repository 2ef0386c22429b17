import { angular } from './angular';
import { awilix } from './awilix';
import { custom } from './custom';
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
  awilix,
  custom,
  // One line for each container.
];
