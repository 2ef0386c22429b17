import { nest } from './nest';
import type { Container } from './shared/container';

export const CONTAINERS: readonly Container[] = [nest];
