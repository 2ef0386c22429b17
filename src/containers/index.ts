import { adonis } from './adonis';
import { angular } from './angular';
import { awilix } from './awilix';
import { custom } from './custom';
import { inversify } from './inversify';
import { loopback } from './loopback';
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
  adonis,
  loopback,
];
