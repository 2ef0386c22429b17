// Kept apart from the models, so that a program with no container need not load them.

/** The packages that show a container to be in use. */
export const PACKAGES = {
  nest: ['@nestjs/common', '@nestjs/core'],
  inversify: ['inversify', '@inversifyjs/container'],
  tsyringe: ['tsyringe'],
  typedi: ['typedi'],
  angular: ['@angular/core'],
  awilix: ['awilix'],
  adonis: ['@adonisjs/fold', '@adonisjs/core'],
  loopback: ['@loopback/context', '@loopback/core'],
};

/** Is in the name of each of those, and of the packages that are built around them. */
export const CONTAINER_NAME = new RegExp(Object.keys(PACKAGES).join('|'));
