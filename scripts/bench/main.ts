// Measures what the plugin adds to a typed ESLint run. See CONTRIBUTING.md.
import { parseArgs } from 'node:util';
import { createProject } from '../../tests/support/project';
import { removeScratchFolders } from '../../tests/support/scratch';
import { generate, type Shape, SHAPES } from './generate';
import { benchEditor, benchLintJob, benchScaling } from './modes';
import { openTarget, type Target } from './target';

const USAGE = `Usage: npm run bench -- <project folder or tsconfig> [--editor [--edits N]] [--runs N] [--project-service]
       npm run bench -- --generate N [--shape ${SHAPES.join('|')}] [--scaling | --editor [--edits N]] [--runs N]`;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      generate: { type: 'string' },
      shape: { type: 'string', default: 'plain' },
      scaling: { type: 'boolean', default: false },
      editor: { type: 'boolean', default: false },
      edits: { type: 'string', default: '500' },
      runs: { type: 'string' },
      'project-service': { type: 'boolean', default: false },
    },
  });
  const [project] = positionals;
  const shape = SHAPES.find((name) => name === values.shape);
  const oneTarget = positionals.length + (values.generate === undefined ? 0 : 1) === 1;
  if (!shape || !oneTarget || (values.scaling && (project || values.editor))) throw new Error(USAGE);

  const options = {
    runs: count('runs', values.runs ?? (values.editor ? '1' : '5')),
    projectService: values['project-service'],
    faulty: !project && shape !== 'none',
  };
  const generated = (factor: number) => generateTarget(factor * count('generate', values.generate), shape);
  const target = project ? openTarget(project) : generated(1);
  if (values.scaling) await benchScaling(target, generated(10), options);
  else if (values.editor) await benchEditor(target, count('edits', values.edits), options);
  else await benchLintJob(target, options);
}

function generateTarget(providers: number, shape: Shape): Target {
  return openTarget(createProject(generate(providers, shape)).dir);
}

function count(option: string, text = ''): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${option} takes a whole number above zero, not "${text}".`);
  return Number(text);
}

void main().finally(removeScratchFolders);
