// A symbol whose description is not known is still equal only to itself.
const undescribed = new WeakSet<symbol>();

export function undescribedSymbol(): symbol {
  const symbol = Symbol();
  undescribed.add(symbol);
  return symbol;
}

/** Whether a value is a symbol of which no text can be made. */
export function isUndescribed(value: unknown): boolean {
  return typeof value === 'symbol' && undescribed.has(value);
}
