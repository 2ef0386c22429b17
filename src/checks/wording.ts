// How messages name several things.

const MAX_NAMES = 4;

/** `a`, `b` and `c`, each as code. */
export function listOf(names: Iterable<string>): string {
  const all = [...new Set(names)].map((name) => `\`${name}\``);
  const shown = all.length > MAX_NAMES ? [...all.slice(0, MAX_NAMES - 1), `${all.length - MAX_NAMES + 1} more`] : all;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}` : shown.join('');
}

export function chainOf(names: readonly string[]): string {
  return names.map((name) => `\`${name}\``).join(' -> ');
}
