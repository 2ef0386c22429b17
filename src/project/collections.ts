export function addTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Many times faster than `flat`. */
export function joined<T>(lists: Iterable<readonly T[]>): T[] {
  const all: T[] = [];
  for (const list of lists) for (const each of list) all.push(each);
  return all;
}

/** For a list that is kept: one that was filled by `push` holds room for at least 16 more. */
export function trimmed<T>(list: readonly T[]): T[] {
  return list.slice();
}

export function isSameList(one: readonly unknown[], other: readonly unknown[]): boolean {
  return one.length === other.length && one.every((part, index) => part === other[index]);
}

/** The entry of a map, made first if it is missing. */
export function cached<K, V>(
  map: { get(key: K): V | undefined; has(key: K): boolean; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as V;
  const value = make();
  map.set(key, value);
  return value;
}

/** Remembers a function's result for each node or other object, as long as that lives. */
export function perNode<N extends object, T>(compute: (node: N) => T): (node: N) => T {
  const cache = new WeakMap<N, T>();
  return (node) => {
    const known = cache.get(node);
    if (known !== undefined) return known;
    const value = compute(node);
    cache.set(node, value);
    return value;
  };
}

/** A function that makes a value when it is first called. */
export function lazily<T extends object>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}
