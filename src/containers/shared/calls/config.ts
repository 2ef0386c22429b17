// Configuration that is registered as it was read: `process.env` or parsed JSON that nothing could have validated.
import ts from 'typescript';
import { alternatives, Fn, Obj, Unknown, type Value } from '../../../evaluator';
import { rawSourceOf } from './config-source';
import type { Session } from './session';

const MAX_NESTING = 3;

/** Call it while a value is being registered. `node` is the registering call, such as `asValue(config)`. */
export function noteValue(session: Session, value: Value, node: ts.Node | undefined): void {
  if (!holdsRawInput(value, MAX_NESTING)) return;
  const { rt } = session;
  const trail = rt.trail(node);
  // A validator may return its argument, so the value cannot tell that it went through one: the source does.
  for (const place of trail) {
    const written = ts.isCallExpression(place) ? place.arguments : ts.isExpression(place) ? [place] : [];
    const what = rawSourceOf(rt, written, trail);
    if (what === undefined) continue;
    if (!rt.project.isTest(place.getSourceFile())) session.unvalidatedConfig.push({ place, what });
    return;
  }
}

function holdsRawInput(value: Value, depth: number): boolean {
  return alternatives(value).some(({ value: single }) => {
    if (single instanceof Unknown) return isRawInput(single);
    if (!(single instanceof Obj) || single instanceof Fn || depth === 0) return false;
    const parts = [single.open, ...[...single.props.values()].map((property) => property.value)];
    return parts.some((part) => holdsRawInput(part, depth - 1));
  });
}

function isRawInput({ facts }: Unknown): boolean {
  return facts.source === 'environment' || facts.type === 'data';
}
