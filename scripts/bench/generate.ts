import type { Files } from '../../tests/support/project';

export const SHAPES = ['plain', 'chain', 'globals', 'tests', 'none'] as const;
export type Shape = (typeof SHAPES)[number];

const PROVIDERS_PER_MODULE = 10;
const MODULES_PER_REGISTERING_ONE = 10;
const WHOLE_APPLICATION_TESTS = 5;

/**
 * A project with a file for each provider, in feature modules of ten. Its wiring is sound but for one forgotten
 * provider, which shows that a run did its work. The shape `none` has the same classes and no container.
 */
export function generate(providers: number, shape: Shape): Files {
  const features = range(Math.ceil(providers / PROVIDERS_PER_MODULE));
  const services = range(providers).map((index) => serviceFile(index, shape));
  if (shape === 'none') return Object.fromEntries(services);
  return Object.fromEntries([
    ...services,
    ...features.map((feature) => moduleFile(feature, providers, shape)),
    ...rootFiles(features),
    ...(shape === 'tests' ? testFiles(features) : []),
  ]);
}

type File = readonly [name: string, text: string];

/** The earlier features whose first provider a feature's providers inject. */
function suppliersOf(feature: number, shape: Shape): number[] {
  if (feature === 0) return [];
  return [...new Set(shape === 'chain' ? [feature - 1, 0] : [Math.floor(feature / 2), Math.floor(feature / 3)])];
}

function importsOf(feature: number, shape: Shape): number[] {
  if (shape === 'globals') return [];
  return suppliersOf(feature, shape).slice(0, shape === 'chain' ? 1 : undefined);
}

function serviceFile(index: number, shape: Shape): File {
  const feature = Math.floor(index / PROVIDERS_PER_MODULE);
  const neighbours = index % PROVIDERS_PER_MODULE > 0 ? [index - 1] : [];
  const needs = [...neighbours, ...suppliersOf(feature, shape).map((other) => other * PROVIDERS_PER_MODULE)];
  return file(`service-${index}`, [
    ...(shape === 'none' ? [] : ["import { Injectable } from '@nestjs/common';"]),
    ...needs.map(importService),
    `${shape === 'none' ? '' : '@Injectable() '}export class Service${index} {`,
    `  constructor(${needs.map((need) => `private readonly service${need}: Service${need}`).join(', ')}) {}`,
    '  total(amount: number): number {',
    `    return ${['amount', ...needs.map((need) => `this.service${need}.total(amount)`)].join(' + ')};`,
    '  }',
    '}',
  ]);
}

function moduleFile(feature: number, providers: number, shape: Shape): File {
  const first = feature * PROVIDERS_PER_MODULE;
  const services = range(Math.min(PROVIDERS_PER_MODULE, providers - first)).map((offset) => first + offset);
  const imports = importsOf(feature, shape);
  const modules = imports.map((other) => `Feature${other}Module`);
  const registers = feature % MODULES_PER_REGISTERING_ONE === 1;
  return file(`feature-${feature}.module`, [
    `import { ${shape === 'globals' ? 'Global, ' : ''}Module } from '@nestjs/common';`,
    ...(registers ? ["import { StoreModule } from './store.module';"] : []),
    ...imports.map(importFeature),
    ...services.map(importService),
    `${shape === 'globals' ? '@Global() ' : ''}@Module({`,
    `  imports: [${[...modules, ...(registers ? [`StoreModule.forFeature([Service${first}])`] : [])].join(', ')}],`,
    `  providers: [${services.map((index) => `Service${index}`).join(', ')}],`,
    `  exports: [${[`Service${first}`, ...(shape === 'chain' ? modules : [])].join(', ')}],`,
    '})',
    `export class Feature${feature}Module {}`,
  ]);
}

function rootFiles(features: readonly number[]): File[] {
  return [
    file('app.module', [
      "import { Injectable, Module } from '@nestjs/common';",
      ...features.map(importFeature),
      '@Injectable() export class Forgotten {}',
      '@Injectable() export class AppService { constructor(readonly forgotten: Forgotten) {} }',
      `@Module({ imports: [${features.map((feature) => `Feature${feature}Module`).join(', ')}], providers: [AppService] })`,
      'export class AppModule {}',
    ]),
    // Like an ORM's module, it keeps a list of what the features register.
    file('store.module', [
      "import { Module } from '@nestjs/common';",
      'const registered: unknown[] = [];',
      '@Module({}) export class StoreModule {',
      '  static forFeature(types: unknown[]) {',
      '    for (const type of types) if (!registered.includes(type)) registered.push(type);',
      '    return { module: StoreModule };',
      '  }',
      '}',
    ]),
    file('main', [
      "import { NestFactory } from '@nestjs/core';",
      "import { AppModule } from './app.module';",
      'void NestFactory.createApplicationContext(AppModule);',
    ]),
  ];
}

function testFiles(features: readonly number[]): File[] {
  const testOf = (name: string, importLine: string, module: string) =>
    file(name, [
      "import { Test } from '@nestjs/testing';",
      importLine,
      `void Test.createTestingModule({ imports: [${module}] }).compile();`,
    ]);
  return [
    ...features.map((feature) => testOf(`feature-${feature}.spec`, importFeature(feature), `Feature${feature}Module`)),
    ...range(WHOLE_APPLICATION_TESTS).map((index) =>
      testOf(`app-${index}.e2e-spec`, "import { AppModule } from './app.module';", 'AppModule'),
    ),
  ];
}

function importService(index: number): string {
  return `import { Service${index} } from './service-${index}';`;
}

function importFeature(feature: number): string {
  return `import { Feature${feature}Module } from './feature-${feature}.module';`;
}

function file(name: string, lines: readonly string[]): File {
  return [`${name}.ts`, `${lines.join('\n')}\n`];
}

function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}
