import type { Report } from '../../report/report';

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

export function errorsIn({ problems }: Report): number {
  return problems.filter(({ severity }) => severity === 'error').length;
}

export function summaryOf(report: Report): string {
  const errors = errorsIn(report);
  const { problems, unverified, verified } = report;
  const found = `${count(errors, 'error')}, ${count(problems.length - errors, 'warning')}`;
  return `${found}, ${unverified.length} unverified, ${verified.length} verified`;
}
