// Holds imports between the folders of src/ to one direction.
import fs from 'node:fs';
import path from 'node:path';

const BASE = ['conditions', 'project'];
const FINDINGS = [...BASE, 'graph', 'checks', 'analysis'];

/**
 * Each folder of src/, with the folders that it may import.
 * @type {Record<string, string[]>}
 */
const MAY_IMPORT = {
  conditions: [],
  project: [],
  graph: BASE,
  evaluator: BASE,
  containers: [...BASE, 'graph', 'evaluator'],
  checks: [...BASE, 'graph'],
  analysis: [...BASE, 'graph', 'evaluator', 'containers', 'checks'],
  rules: FINDINGS,
  configs: ['rules'],
  report: [...FINDINGS, 'rules', 'configs'],
  cli: [...FINDINGS, 'report'],
};
const MAY_IMPORT_ESLINT = ['rules', 'configs', 'report'];

const containers = fs
  .readdirSync(path.join(import.meta.dirname, 'src/containers'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

/** @param {string} layer */
function patternsOf(layer) {
  const allowed = [layer, ...(MAY_IMPORT[layer] ?? [])];
  const forbidden = Object.keys(MAY_IMPORT).filter((other) => !allowed.includes(other));
  const folders = {
    regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`,
    message: `src/${layer} imports only from: ${allowed.join(', ')}.`,
  };
  const eslint = { regex: '^(eslint(/|$)|@typescript-eslint/)', message: `src/${layer} knows nothing of ESLint.` };
  return MAY_IMPORT_ESLINT.includes(layer) ? [folders] : [folders, eslint];
}

/** @param {string} container */
function otherContainers(container) {
  const others = containers.filter((other) => other !== container && other !== 'shared');
  const regex = `^(\\.\\./)+(containers/)?(${others.join('|')})(/|$)`;
  return { regex, message: 'Move what two containers need to containers/shared.' };
}

/**
 * @param {string} folder
 * @param {{ regex: string, message: string }[]} patterns
 */
function restrict(folder, patterns) {
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export const layers = [
  ...Object.keys(MAY_IMPORT).map((layer) => restrict(layer, patternsOf(layer))),
  ...containers.map((name) => restrict(`containers/${name}`, [...patternsOf('containers'), otherContainers(name)])),
];
