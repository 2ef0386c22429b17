import { showPosition } from '../../report/positions';
import type { Position } from '../../report/report';
import type { Explanation, Provider } from '../../report/why';
import { oneLine, type Paint } from '../terminal';

const KINDS = { application: 'Application', open: 'Library', test: 'Test' };
const TONES = { verified: 'green', unverified: 'yellow', conditional: 'yellow', broken: 'red' } as const;

export function formatWhy(explanations: readonly Explanation[], paint: Paint): string {
  return `${explanations.map((explanation) => showRoot(explanation, paint).join('\n')).join('\n\n')}\n`;
}

function showRoot({ kind, name, position, providers, injections }: Explanation, paint: Paint): string[] {
  const orNothing = (lines: string[]): string[] => (lines.length > 0 ? lines : ['    nothing']);
  return [
    `${paint('bold', `${KINDS[kind]} ${oneLine(name)}`)}${at(position, paint)}`,
    '  Provided by',
    ...orNothing(providers.flatMap((provider) => showProvider(provider, paint))),
    '  Injected by',
    ...orNothing(
      injections.flatMap(({ consumer, scope, state, message, position: site }) => [
        `    ${oneLine(`${consumer} in ${scope}`)}: ${paint(TONES[state], state)}${at(site, paint)}`,
        ...(message === undefined ? [] : [`      ${oneLine(message)}`]),
      ]),
    ),
  ];
}

function showProvider({ token, name, scope, lifetime, position, visibleFrom }: Provider, paint: Paint): string[] {
  const what = name === token ? token : `${token} as ${name}`;
  return [
    `    ${oneLine(`${scope}: ${what}, ${lifetime}`)}${at(position, paint)}`,
    `      Visible in ${oneLine(visibleFrom.join(', '))}`,
  ];
}

function at(position: Position | undefined, paint: Paint): string {
  return position ? `  ${paint('dim', oneLine(showPosition(position)))}` : '';
}
