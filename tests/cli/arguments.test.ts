import { expect, test } from 'vitest';
import { parseCommand } from '../../src/cli/arguments';

test.for([
  ['--format xml', /--format must be one of text, json, github, sarif/],
  ['graph --format sarif', /--format must be one of mermaid, dot, html/],
  ['--format', /argument missing/],
  ['--max-unverified many', /whole number/],
  ['--max-unverified=-1', /whole number/],
  ['--detail modules', /only to di-verify graph/],
  ['why', /Name a token/],
  ['one two', /Name one project/],
] as const)('refuses %s', ([line, message]) => {
  expect(() => parseCommand(line.split(' '))).toThrow(message);
});

test("takes a graph's format from the file's extension", () => {
  expect(parseCommand(['graph', '-o', 'wiring.html'])).toMatchObject({ format: 'html' });
  expect(parseCommand(['graph', '-o', 'wiring.html', '-f', 'dot'])).toMatchObject({ format: 'dot' });
});
