import type { Problem, Report } from '../../report/report';
import { oneLine } from '../terminal';
import { annotationsOf } from './annotations';
import { summaryOf } from './summary';

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGitHub(report: Report, withUnverified: boolean): string {
  return `${[...annotationsOf(report, withUnverified).map(annotate), summaryOf(report)].join('\n')}\n`;
}

function annotate({ file, line, column, endLine, endColumn, rule, severity, message }: Problem): string {
  // GitHub takes columns only for an annotation of one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  const properties = Object.entries({ file, line, endLine, ...columns, title: rule }).map(
    ([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${severity} ${properties.join(',')}::${oneLine(escape(message, /[%\r\n]/g))}`;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
