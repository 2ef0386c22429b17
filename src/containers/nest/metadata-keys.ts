/** The keys under which Nest's decorators leave their metadata. Libraries and users read and write them too. */
export const KEYS = {
  global: '__module:global__',
  injectable: '__injectable__',
  controller: '__controller__',
  filter: '__catch__',
  scope: 'scope:options',
  parameterTypes: 'design:paramtypes',
  parameterMarks: 'self:paramtypes',
  optionalParameters: 'optional:paramtypes',
  propertyMarks: 'self:properties_metadata',
  optionalProperties: 'optional:properties_metadata',
  routeArguments: '__routeArguments__',
  gateway: 'websockets:is_gateway',
  scheduled: 'SCHEDULER_TYPE',
};

export const ENHANCER_KEYS = {
  UseGuards: '__guards__',
  UseInterceptors: '__interceptors__',
  UseFilters: '__exceptionFilters__',
  UsePipes: '__pipes__',
};

export const ENHANCER_METHODS = ['canActivate', 'intercept', 'catch', 'transform'];

export const LIFECYCLE_HOOKS = [
  'onModuleInit',
  'onApplicationBootstrap',
  'onModuleDestroy',
  'beforeApplicationShutdown',
  'onApplicationShutdown',
];

export const CALLED_BY_NEST = new Set([...LIFECYCLE_HOOKS, 'canActivate', 'intercept', 'transform', 'catch', 'use']);
