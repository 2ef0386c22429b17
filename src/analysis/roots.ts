import type ts from 'typescript';
import type { Settings } from './settings';

export function withRoots(program: ts.Program, _settings: Settings): ts.Program {
  return program;
}
