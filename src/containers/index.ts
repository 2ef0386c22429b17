import type { Project } from '../project/project';
import type { Settings } from '../project/settings';
import { adonis } from './adonis';
import { angular } from './angular';
import { awilix } from './awilix';
import { custom } from './custom';
import { inversify } from './inversify';
import { loopback } from './loopback';
import { nest } from './nest';
import { PACKAGES } from './packages';
import type { Container } from './shared/container';
import { tsyringe } from './tsyringe';
import { typedi } from './typedi';

const MODELS: Record<keyof typeof PACKAGES, Container> = {
  nest,
  inversify,
  tsyringe,
  typedi,
  angular,
  awilix,
  adonis,
  loopback,
};

export function containersUsedBy(project: Project, settings: Settings): Container[] {
  const names = project.files.length > 0 ? (Object.keys(MODELS) as (keyof typeof MODELS)[]) : [];
  const used = names.filter((name) => PACKAGES[name].some((each) => project.uses(each))).map((name) => MODELS[name]);
  return settings.containers.length > 0 ? [...used, custom] : used;
}
