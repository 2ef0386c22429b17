const WORD_START = /(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|[^a-zA-Z\d]+/;

/** `formatName: 'camelCase'`. A later word that starts with a digit gets an underscore: `oauth_2Client`. */
export function camelCase(name: string): string {
  const [first = '', ...rest] = name
    .split(WORD_START)
    .filter(Boolean)
    .map((word) => word.toLowerCase());
  const joined = rest.map((word) => (/^\d/.test(word) ? `_${word}` : word.charAt(0).toUpperCase() + word.slice(1)));
  return first + joined.join('');
}
