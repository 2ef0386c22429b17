// PROXY mode: each key that is read from the one argument.
import ts from 'typescript';
import { alternatives, Obj, unread, type Value } from '../../evaluator';
import { noteRead } from '../../project/reads';
import { excerpt } from '../../project/syntax';
import { isFailureExpected } from '../shared/guards';
import { mayBeOmitted } from '../shared/parameters';
import { identifiersIn } from '../shared/syntax';
import { makeCradle } from './cradle';
import { keysReadFrom, keyValue } from './key-reads';
import { runLater } from './later';
import type { Making } from './making';

export function proxyNeeds(making: Making): void {
  const { rt } = making;
  const [parameter] = making.parameters;
  const { turn } = rt;
  let isMade = false;
  const cradle = makeCradle(rt, (token, place) =>
    making.ask({
      token,
      place,
      written: keyNode(place),
      receiver: ts.isBindingElement(place) ? place : undefined,
      optional: [place, ...rt.trail(undefined)].some(isFailureExpected),
      // After an `await`, and in a callback, the container has finished with this registration.
      lazy: isMade || rt.turn !== turn,
    }),
  );
  cradle.onEscape = () => {
    if (!parameter || isMade) return;
    const token = unread('the cradle is handed to code that is not read', parameter);
    making.ask({ token, place: parameter, written: parameter.name });
  };
  askUnfilled(making);
  const made = making.run([cradle]);
  isMade = true;
  const mayKeep = parameter !== undefined && ts.isIdentifier(parameter.name);
  runLater(making, made, mayKeep ? cradle : undefined);
  if (mayKeep && !parameter.dotDotDotToken) askUnreached(making, parameter.name.getText(), fieldsHolding(made, cradle));
}

/** The cradle is the only argument, so a further parameter is left undefined. */
function askUnfilled(making: Making): void {
  for (const place of making.parameters.slice(1)) {
    if (mayBeOmitted(place) || !making.rt.project.owns(place)) continue;
    const name = excerpt(place.name);
    const text = `\`${name}\` gets nothing: PROXY mode passes only the cradle. Destructure the first parameter, or use \`.classic()\`.`;
    making.ask({ token: name, place, lost: { text } });
  }
}

// Respelling a shorthand key would rename its variable as well, so only the other forms are offered a new spelling.
function keyNode(read: ts.Node): ts.Node | undefined {
  if (ts.isPropertyAccessExpression(read)) return read.name;
  if (ts.isElementAccessExpression(read)) return read.argumentExpression;
  return ts.isBindingElement(read) ? (read.propertyName ?? (read.dotDotDotToken ? read : undefined)) : read;
}

function fieldsHolding(made: Value, cradle: Obj): string[] {
  return made instanceof Obj
    ? [...made.props].filter(([, { value }]) => value === cradle).map(([key]) => String(key))
    : [];
}

/** Reads that no run reached, such as those behind a flag that another method sets, are never called broken. */
function askUnreached(making: Making, parameter: string, fields: readonly string[]): void {
  const { rt, signature, classes } = making;
  if (!rt.project.owns(signature)) return;
  const isParameter = (name: ts.Node): boolean =>
    rt.project.types.symbolOf(name)?.valueDeclaration?.parent === signature;
  const kept = classes
    .filter(({ node }) => rt.project.owns(node))
    .flatMap(({ node }) => fields.flatMap((field) => identifiersIn(noteRead(node), field)))
    .map(({ parent }) => parent)
    .filter(ts.isPropertyAccessExpression)
    .filter(({ expression }) => expression.kind === ts.SyntaxKind.ThisKeyword);
  const reads = [...identifiersIn(noteRead(signature), parameter).filter(isParameter), ...kept].flatMap(keysReadFrom);
  for (const { node: place, key } of reads.filter(({ node }) => !making.hasAsked(node))) {
    const doubt = { reason: 'it is not known whether this read ever runs', place };
    for (const { value: token } of alternatives(keyValue(rt, key))) making.ask({ token, place, lazy: true, doubt });
  }
}
