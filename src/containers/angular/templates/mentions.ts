// The selectors that a template may match. What is in doubt is taken to match.
import { mentions } from '../../../project/syntax';

const TAG = /<[a-zA-Z](?:"[^"]*"|'[^']*'|[^>])*/g;
const ELEMENT = /<(?:[\w-]+:)?([\w-]+)/g;
const VALUE = /=\s*(?:"[^"]*"|'[^']*')/g;
const WORD = /[\w-]+/g;
/** The long forms of `[name]`, `(name)` and `[(name)]`. */
const BINDING_PREFIX = /^(data-)?(bind|on|bindon)-/;
/** Negations, values and namespaces. */
const IGNORED = /:not\([^)]*\)|=[^\]]*|[\w-]+:(?!not\()/g;
const SELECTOR_STEP = /(\[[^\]]*|[.#])?([\w-]*)/g;

export class Mentions {
  private readonly elements: ReadonlySet<string | undefined>;
  private readonly attributes: ReadonlySet<string>;
  /** The names of its structural directives, with which the names of their inputs begin. */
  private readonly structural: readonly string[];

  constructor(private readonly template: string) {
    const tags = (template.match(TAG) ?? []).join(' ').replace(VALUE, ' ');
    const names = tags.replace(ELEMENT, ' ').match(WORD) ?? [];
    // An asterisk implies a template's element.
    this.elements = new Set(['ng-template', ...[...template.matchAll(ELEMENT)].map(([, name]) => name)]);
    this.attributes = new Set(names.flatMap((name) => [name, name.replace(BINDING_PREFIX, '')]));
    this.structural = [...tags.matchAll(/\*(\w+)/g)].map(([, name = '']) => name);
  }

  /** Whether a name stands anywhere, as that of a pipe or of a class may. */
  hasWord(name: string): boolean {
    return mentions(this.template, name);
  }

  mayMatch(selector: string): boolean {
    const mayHold = ([, mark, name = '']: RegExpExecArray): boolean => {
      if (mark === undefined) return name === '' || this.elements.has(name);
      if (!mark.startsWith('[')) return this.hasWord(name);
      return (mark.match(WORD) ?? []).every((each) => this.hasAttribute(each));
    };
    const choices = selector.replace(IGNORED, '').split(',');
    return choices.some((choice) => [...choice.matchAll(SELECTOR_STEP)].every(mayHold));
  }

  private hasAttribute(name: string): boolean {
    return this.attributes.has(name) || (/[A-Z]/.test(name) && this.structural.some((key) => name.startsWith(key)));
  }
}
