import { name, version } from '../../../package.json';
import type { Problem, Report } from '../../report/report';
import { RULE_DESCRIPTIONS } from '../../report/rule-list';
import { annotationsOf } from './annotations';

/** A SARIF 2.1.0 log. */
export function formatSarif(report: Report, withUnverified: boolean): object {
  const rules = [...RULE_DESCRIPTIONS].map(([id, text]) => ({ id, shortDescription: { text } }));
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'di-verify', fullName: name, version, rules } },
        columnKind: 'utf16CodeUnits',
        results: annotationsOf(report, withUnverified).map(toResult),
      },
    ],
  };
}

function toResult({ file, line, column, endLine, endColumn, rule, severity, message }: Problem): object {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  return {
    ruleId: rule,
    level: severity,
    // In a SARIF message, `[text](target)` is a link and `{0}` is a placeholder.
    message: { text: message.replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]').replace(/\{\d+\}/g, '{$&}') },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri, uriBaseId: '%SRCROOT%' },
          region: { startLine: line, startColumn: column, endLine, endColumn },
        },
      },
    ],
  };
}
