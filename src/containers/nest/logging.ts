import { Closure, type Value } from '../../evaluator';

const LEVELS = new Set(['log', 'error', 'warn', 'debug', 'verbose', 'fatal']);

/** A method of Nest's loggers that writes a message. Like `console.log` it changes nothing, but it is long to follow. */
export function onlyLogs(callee: Value): boolean {
  if (!(callee instanceof Closure) || !LEVELS.has(callee.name)) return false;
  const { packageName, fileName } = callee.scope.module;
  return packageName === '@nestjs/common' && fileName.endsWith('logger.service.js');
}
