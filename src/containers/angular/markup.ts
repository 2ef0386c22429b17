// The tags and the pipes that a template plainly holds. What is in doubt is left out.
const CONTROL_FLOW = /@(if|for|switch|defer)\b|\*\w|<ng-template/;
const START_TAG = /<([a-zA-Z][\w:.-]*)(\s(?:"[^"]*"|'[^']*'|[^<>"'])*|\/)?>/g;
const ATTRIBUTE = /([^\s="'/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+)))?/g;
/** An interpolation, the head of a block, or the value of a `@let`. */
const EXPRESSION = /\{\{([^]*?)\}\}|@(?:if|else if|for|switch)\s*\(([^{]*)\{|@let\s([^;]*);/g;
const STRING = /"[^"]*"|'[^']*'|`[^`]*`/g;
const PIPE = /(?<!\|)\|\s*([\w$]+)/g;
const NEGATION = /:not\(([^)]*)\)/g;
const SELECTOR_STEP = /\[([^\]=]+)(?:=["']?([^\]"']*)["']?)?\]|\.([\w-]+)|([^\s.[]+)/g;

interface Tag {
  readonly name: string;
  /** A binding has an empty value, as it has for Angular's selectors. */
  readonly attributes: ReadonlyMap<string, string>;
}

export class Markup {
  private readonly tags: Tag[] = [];
  private readonly pipes = new Set<string>();

  constructor(template: string) {
    const text = before(template, /<[^<]*\bngNonBindable\b/);
    for (const [, name = '', attributes = ''] of text.matchAll(START_TAG)) this.addTag(name, attributes);
    for (const [, ...parts] of text.matchAll(EXPRESSION)) this.addPipes(parts.join(''));
  }

  /** The start of a template, up to the first thing that may or may not be created. */
  static unconditionalPart(template: string): string {
    return before(template, CONTROL_FLOW);
  }

  hasPipe(name: string): boolean {
    return this.pipes.has(name);
  }

  hasMatch(selector: string): boolean {
    return selector.split(/,(?![^(]*\))/).some((choice) => {
      const wanted = choice.replace(NEGATION, '');
      const unwanted = [...choice.matchAll(NEGATION)].flatMap(([, inner = '']) => inner.split(','));
      const [isWanted, refusals] = [matcherOf(wanted), unwanted.map(matcherOf)];
      return this.tags.some((tag) => isWanted(tag) && !refusals.some((refuses) => refuses(tag)));
    });
  }

  private addTag(name: string, written: string): void {
    const attributes = new Map<string, string>();
    for (const [, key = '', ...quotings] of written.matchAll(ATTRIBUTE)) {
      const value = quotings.join('');
      const bare = key.replace(/[[\]()*]/g, '');
      if (bare !== key) this.addPipes(value);
      if (key.startsWith('*')) this.tags.push(impliedTemplate(bare, value));
      else attributes.set(bare, bare === key ? value : '');
    }
    this.tags.push({ name, attributes });
  }

  private addPipes(expression: string): void {
    for (const [, name = ''] of expression.replace(STRING, '').matchAll(PIPE)) this.pipes.add(name);
  }
}

function before(text: string, pattern: RegExp): string {
  return text.slice(0, pattern.exec(text)?.index);
}

/** `*repeat="let item of items"` stands for a template with `repeat` and `repeatOf`. */
function impliedTemplate(key: string, value: string): Tag {
  const inputs = [...value.matchAll(/\b([a-z])(\w*)[\s:]/g)].map(
    ([, first = '', rest = '']) => key + first.toUpperCase() + rest,
  );
  return { name: 'ng-template', attributes: new Map([key, ...inputs].map((name) => [name, ''])) };
}

function matcherOf(selector: string): (tag: Tag) => boolean {
  const steps = [...selector.matchAll(SELECTOR_STEP)];
  return ({ name, attributes }) =>
    steps.length > 0 &&
    steps.every(([, attribute, value, className, element]) => {
      if (className) return attributes.get('class')?.split(/\s+/).includes(className);
      if (attribute) return value ? attributes.get(attribute) === value : attributes.has(attribute);
      return element === name;
    });
}
