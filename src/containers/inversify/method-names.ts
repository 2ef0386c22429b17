// The names of a container's methods, in all versions.

/** Those that have a synchronous and an asynchronous form. */
export const PAIRED_METHODS = ['rebind', 'unbind', 'unbindAll', 'load', 'unload'];

export function formsOf(name: string): string[] {
  return [name, `${name}Sync`, `${name}Async`];
}

export const BINDING_METHODS = ['bind', ...formsOf('rebind')];

export const REMOVING_METHODS = [...['unbind', 'unbindAll', 'unload'].flatMap(formsOf), 'restore'];

export const GUARDS = ['isBound', 'isCurrentBound', 'isBoundNamed', 'isBoundTagged'];

/** A facade often chooses between `getNamed` and `get` by its arguments. It is read as the first of them in this list. */
export const LOOKUP_METHODS = [
  ...['Tagged', 'Named', ''].flatMap((kind) =>
    ['get', 'getAll', 'tryGet', 'tryGetAll'].flatMap((verb) => [verb + kind, `${verb}${kind}Async`]),
  ),
  'resolve',
];
