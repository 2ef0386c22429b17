// The harness must be able to fail: a case that says the wrong thing does not pass.
import { describe, expect, test } from 'vitest';
import { parseCase } from '../support/cases';
import { judgeBoot, judgeLint } from '../support/judge';

const MARKER = '// expect: no-unregistered-injection';

function application({ providers = 'Orders', runtime = 'ok', marker = '' }) {
  return parseCase(
    'orders',
    `// @about: Orders needs Stock.
// @runtime: ${runtime}
// @filename: main.ts
import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
@Injectable() class Stock {}
@Injectable() class Orders { constructor(readonly stock: Stock) {} } ${marker}
@Module({ providers: [${providers}] }) class AppModule {}
void NestFactory.createApplicationContext(AppModule);
`,
  );
}

describe('linting', () => {
  test('fails on a report without a marker', () => {
    expect(judgeLint(application({})).faults).toEqual([
      expect.stringMatching(/^false report main\.ts:4 no-unregistered-injection/),
    ]);
  });

  test('fails on a marker without a report', () => {
    expect(judgeLint(application({ providers: 'Orders, Stock', marker: MARKER })).faults).toEqual([
      'missed main.ts:4 no-unregistered-injection',
    ]);
  });

  test.for(['Orders', 'Orders, Stock'])('accepts an allowed line with providers [%s]', (providers) => {
    expect(judgeLint(application({ providers, marker: '// allow: no-unregistered-injection' })).faults).toEqual([]);
  });
});

describe('booting', () => {
  test.for([
    { providers: 'Orders', runtime: 'ok', got: 'throws' },
    { providers: 'Orders', runtime: 'throws some other error', got: 'throws' },
    { providers: 'Orders, Stock', runtime: 'throws .', got: 'ok' },
    { providers: 'Undeclared', runtime: 'throws Undeclared', got: 'does not compile' },
  ])('fails where the case says $runtime and the outcome is $got', ({ got, ...variant }) => {
    expect(judgeBoot(application(variant)).faults).toEqual([expect.stringContaining(`got "${got}"`)]);
  });
});

test('a case must say what it does at run time', () => {
  expect(() => application({ runtime: 'fails' })).toThrow('orders needs "@runtime: ok"');
});
