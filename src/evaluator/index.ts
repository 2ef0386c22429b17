// What containers' models use of the evaluator.
export { assumedInstance, classAt, evaluateAt, runUncalled } from './assume';
export { argument, withArgument } from './builtins/arguments';
export { asToken, call, settled, unreadCall } from './calls';
export { alternatives, choose, fromCondition, narrow } from './choice';
export { ancestry, blankInstance, construct, initialise, memberNode } from './classes';
export { completeDecorations, typeValue } from './decorators';
export { entriesOf } from './entries';
export { isCertain, itemsOf } from './lists';
export { equal, holds, isUndefined, nullish, truthy } from './logic';
export { defineMetadata, getMetadata, getOwnMetadata, hasOwnMetadata, metadataOwner } from './metadata';
export type { Model, ModelledExport } from './model';
export { reveal } from './modules/reveal';
export { couldBe, couldSupply, isProjects, reachableFrom, wasHanded } from './possibilities';
export { getProperty, hasProperty, requiredParameters, setProperty } from './properties';
export { Runtime } from './runtime';
export { derive, libraryPathOf, outside, randomString, unread } from './unknown';
export * from './values';
