import path from 'node:path';
import type ts from 'typescript';
import { Analysis } from '../../src/analysis/analyse';
import { parseSettings } from '../../src/analysis/settings';
import { RULES } from '../../src/rules';

export interface Found {
  readonly rule: string;
  /** The place and the message's parts, for people to read. */
  readonly text: string;
}

/** What every rule finds in a program with its default options, without ESLint. Suggestions are made too, in case one throws. */
export function allFindings(program: ts.Program, settings?: unknown): Found[] {
  const analysis = Analysis.of(program, parseSettings(settings, program.getCurrentDirectory()));
  return analysis.project.files.flatMap((file) =>
    RULES.flatMap((rule) =>
      rule.findingsIn(analysis, file.fileName, [...(rule.meta.defaultOptions ?? [])]).map((finding) => {
        const { place, data } = finding;
        rule.suggester?.suggest(finding, analysis);
        const line = file.getLineAndCharacterOfPosition(place.getStart()).line + 1;
        const text = `${path.basename(file.fileName)}:${line} ${rule.name}: ${Object.values(data).join(' | ')}`;
        return { rule: rule.name, text };
      }),
    ),
  );
}
