import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { lintProject, placeOf } from '../support/lint';
import { createProgram } from '../support/program';
import { COMPILER_OPTIONS, createProject } from '../support/project';

const RULES = ['no-unregistered-injection', 'no-unverified-injection'];
const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...options }, include: ['src'], ...rest });

const LIBRARY = {
  'mail/package.json': '{ "name": "@post/mail", "main": "dist/index.js" }',
  'mail/tsconfig.json': tsconfig({ composite: true, rootDir: 'src', outDir: 'dist' }),
  'mail/src/index.ts': `import { Inject, Injectable, Module } from '@nestjs/common';
@Injectable()
export class Mailer {
  constructor(
    @Inject('SENDER') readonly sender: string,
    @Inject('RELAY') readonly relay: string,
  ) {}
}
@Injectable()
export class Franking {}
@Module({ providers: [Mailer, Franking], exports: [Mailer] })
export class MailModule {}
`,
};

const application = (specifier, options = {}, rest = {}) => ({
  'shop/package.json': '{ "name": "@post/shop" }',
  'shop/tsconfig.json': tsconfig(options, rest),
  'shop/src/main.ts': `import { Global, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Franking, Mailer, MailModule } from '${specifier}';
@Injectable()
class Orders {
  constructor(
    readonly mailer: Mailer,
    readonly franking: Franking,
  ) {}
}
@Global()
@Module({ imports: [MailModule], providers: [Orders, { provide: 'SENDER', useValue: 'shop' }], exports: ['SENDER'] })
class AppModule {}
void NestFactory.createApplicationContext(AppModule);
`,
});

function monorepo(files) {
  const { dir, stack } = createProject({ ...LIBRARY, ...files });
  const member = (name) => ({ dir: path.join(dir, name), stack });
  const link = (target, name) => {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.symlinkSync(path.join(dir, target), path.join(dir, name), 'junction');
  };
  return {
    dir,
    link,
    build: () => createProgram(member('mail')).emit(),
    lint: (name, roots = []) =>
      lintProject(member(name), { rules: RULES, settings: { 'di-verify': { roots } } }).map(placeOf),
  };
}

const PATHS = { paths: { '@post/mail': ['../mail/src/index.ts'] } };
const MISSING_RELAY = ['src/index.ts:6 no-unregistered-injection'];
const PRIVATE_FRANKING = 'src/main.ts:8 no-unregistered-injection';

describe("a library's own program", () => {
  it('leaves what a host may supply unverified', () => {
    expect(monorepo(application('@post/mail', PATHS)).lint('mail')).toEqual([
      'src/index.ts:5 no-unverified-injection',
      'src/index.ts:6 no-unverified-injection',
    ]);
  });

  it.each(['../shop/tsconfig.json', '../shop/src/main.ts', '..\\shop\\src\\main.ts'])(
    'is judged against the root %s',
    (root) => {
      expect(monorepo(application('@post/mail', PATHS)).lint('mail', [root])).toEqual(MISSING_RELAY);
    },
  );

  it.each([true, false])('is judged against a root that imports its package (built: %s)', (isBuilt) => {
    const repository = monorepo(application('@post/mail'));
    repository.link('mail', 'node_modules/@post/mail');
    if (isBuilt) repository.build();
    expect(repository.lint('mail', ['../shop/tsconfig.json'])).toEqual(MISSING_RELAY);
  });

  it('refuses a root that does not exist, by name', () => {
    expect(() => monorepo({}).lint('mail', ['../shop/src/mian.ts'])).toThrow(
      /roots\[0\] names `\.\.\/shop\/src\/mian\.ts`/,
    );
  });
});

describe("an application's program", () => {
  it('reads a workspace package as source through `paths`', () => {
    expect(monorepo(application('@post/mail', PATHS)).lint('shop')).toEqual([PRIVATE_FRANKING]);
  });

  it.each([true, false])('reads a referenced project as source (built: %s)', (isBuilt) => {
    const repository = monorepo(application('../../mail/src', {}, { references: [{ path: '../mail' }] }));
    if (isBuilt) repository.build();
    expect(repository.lint('shop')).toEqual([PRIVATE_FRANKING]);
  });

  it("reads a workspace package's built output, and reports its sites on the entry that imports it", () => {
    const repository = monorepo(application('@post/mail'));
    repository.link('mail', 'node_modules/@post/mail');
    repository.build();
    expect(repository.lint('shop')).toEqual([PRIVATE_FRANKING, 'src/main.ts:12 no-unregistered-injection']);
  });

  it("reads a library behind pnpm's symbolic links", () => {
    const repository = monorepo(application('@post/mail'));
    const store = 'node_modules/.pnpm/@post+mail@1.0.0/node_modules/@post/mail';
    repository.build();
    fs.cpSync(path.join(repository.dir, 'mail'), path.join(repository.dir, store), { recursive: true });
    repository.link(store, 'shop/node_modules/@post/mail');
    expect(repository.lint('shop')).toEqual([PRIVATE_FRANKING, 'src/main.ts:12 no-unregistered-injection']);
  });
});
