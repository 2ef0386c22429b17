import ts from 'typescript';
import type { ApiUse } from './api-calls';

/** The container's own call that a use comes down to, through any number of facades. */
export function ownCallOf(use: ApiUse): ts.CallExpression | undefined {
  if (use.inner) return ownCallOf(use.inner);
  return ts.isCallExpression(use.node) ? use.node : undefined;
}
