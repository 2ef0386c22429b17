import { describe, expect, test, vi } from 'vitest';
import { formatGitHub } from '../../src/cli/formats/github';
import { formatSarif } from '../../src/cli/formats/sarif';
import { formatText } from '../../src/cli/formats/text';
import { paintFor, plain, progressOn } from '../../src/cli/terminal';
import type { Problem, Report } from '../../src/index';

const problem: Problem = {
  file: 'src/a, b:c.ts',
  line: 3,
  column: 5,
  endLine: 3,
  endColumn: 9,
  rule: 'di-verify/no-unregistered-injection',
  severity: 'error',
  message: '100%\n::error::[a](b) \u001b[2J',
};
const site = (line, reason) => ({ file: 'a.ts', line, column: 1, token: `T${line}`, reason });
const report: Report = {
  problems: [problem],
  unverified: [site(1, 'a small gap'), ...[2, 3, 4, 5, 6, 7].map((line) => site(line, 'a wide gap'))],
  verified: [{ file: 'b.ts', line: 1, column: 1, token: 'Sound' }],
};

describe('text', () => {
  test('puts the spot that hides the most first, and shows control characters as escapes', () => {
    expect(formatText(report, { paint: plain, verbose: false })).toBe(`Problems

  src/a, b:c.ts:3:5  error  di-verify/no-unregistered-injection
    100%\\n::error::[a](b) \\u001b[2J

Unverified

  6 sites: a wide gap
    a.ts:2:1  T2
    a.ts:3:1  T3
    a.ts:4:1  T4
    a.ts:5:1  T5
    a.ts:6:1  T6
    and 1 more, which --verbose lists

  1 site: a small gap
    a.ts:1:1  T1

1 error, 0 warnings, 7 unverified, 1 verified
`);
  });

  test('lists every site when verbose', () => {
    expect(formatText(report, { paint: plain, verbose: true })).toMatch(/T7\n.*Verified\n\n {2}b\.ts:1:1 {2}Sound/s);
  });

  test.for([true, false])('has colour and progress only on a terminal (%s)', (isTTY) => {
    vi.stubEnv('TERM', 'xterm');
    const write = vi.fn();
    const fake: object = { isTTY, hasColors: () => true, cursorTo: vi.fn(), clearLine: vi.fn(), write };
    const stream = fake as NodeJS.WriteStream;
    progressOn(stream)('Reading');
    vi.unstubAllEnvs();
    expect(write.mock.calls).toEqual(isTTY ? [['Reading']] : []);
    expect(paintFor(stream)('red', 'error')).toBe(isTTY ? '\u001b[31merror\u001b[39m' : 'error');
  });
});

test('a GitHub annotation is one line, whatever its text', () => {
  expect(formatGitHub(report, false).split('\n')).toEqual([
    '::error file=src/a%2C b%3Ac.ts,line=3,endLine=3,col=5,endColumn=9,title=di-verify/no-unregistered-injection' +
      '::100%25%0A::error::[a](b) \\u001b[2J',
    '1 error, 0 warnings, 7 unverified, 1 verified',
    '',
  ]);
});

test('SARIF has the rule, a relative URI, and a message with no link in it', () => {
  expect(formatSarif(report, false)).toMatchObject({
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { rules: expect.arrayContaining([expect.objectContaining({ id: problem.rule })]) } },
        results: [
          {
            ruleId: problem.rule,
            level: 'error',
            message: { text: expect.stringContaining('\\[a\\](b)') },
            locations: [
              {
                physicalLocation: {
                  artifactLocation: { uri: 'src/a%2C%20b%3Ac.ts' },
                  region: { startLine: 3, startColumn: 5, endLine: 3, endColumn: 9 },
                },
              },
            ],
          },
        ],
      },
    ],
  });
});
