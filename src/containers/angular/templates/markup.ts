// The tags and the pipes that a template plainly holds. What is in doubt is left out.
const START_TAG = /<([a-zA-Z][\w:.-]*)(\s(?:"[^"]*"|'[^']*'|[^<>"'])*|\/)?>/g;
/** An interpolation, a start tag, an end tag, or a brace of a block. */
const BOUNDARY = new RegExp(String.raw`\{\{[^]*?\}\}|${START_TAG.source}|</([\w:.-]+)\s*>|[{}]`, 'g');
const DEFERS_CONTENT = /^ng-(template|content)$/;
const VOID_ELEMENT = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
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
    const text = template.slice(0, /<[^<]*\bngNonBindable\b/.exec(template)?.index);
    for (const [, name = '', attributes = ''] of text.matchAll(START_TAG)) this.addTag(name, attributes);
    for (const [, ...parts] of text.matchAll(EXPRESSION)) this.addPipes(parts.join(''));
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

/** A template without what may or may not be created: the content of its blocks and of its nested templates. */
export function unconditionalPart(template: string): string {
  let kept = '';
  let from = 0;
  /** What ends the part that is being left out, and how many of its like are open. */
  let open: { readonly name: string; depth: number } | undefined;
  for (const { index, 0: text, 1: started, 2: attributes = '', 3: ended } of template.matchAll(BOUNDARY)) {
    const isEmpty = attributes.endsWith('/') || VOID_ELEMENT.test(started ?? '');
    const opens = text === '{' ? 'a block' : isEmpty ? undefined : started;
    if (open) {
      if (opens === open.name) open.depth++;
      if ((text === '}' ? 'a block' : ended) === open.name && --open.depth === 0) open = undefined;
    } else {
      const remainder = text === '{' ? '{}' : remainderOf(text, started, attributes);
      kept += template.slice(from, index) + (remainder ?? text);
      if (remainder && opens) open = { name: opens, depth: 1 };
    }
    from = index + text.length;
  }
  return open ? kept : kept + template.slice(from);
}

/** Of a start tag that makes a nested template, the part that is created in any case. */
function remainderOf(tag: string, name: string | undefined, attributes: string): string | undefined {
  const structural = [...attributes.matchAll(ATTRIBUTE)].find(([text]) => text.startsWith('*'));
  if (structural) return `<ng-container ${structural[0]}>`;
  return DEFERS_CONTENT.test(name ?? '') ? tag : undefined;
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
