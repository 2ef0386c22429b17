// Who may render whom. Templates are not compiled, only searched. One that cannot be read may use all that is in scope.
import path from 'node:path';
import { ClassValue, type Single, Unknown } from '../../../evaluator';
import { cached } from '../../../project/collections';
import { joinPath } from '../../../project/paths';
import { type Definitions, isDeclarable, kindOf } from '../definitions';
import { type Entry, isRecord, listIn, through } from '../values';
import { Markup, unconditionalPart } from './markup';
import { Mentions } from './mentions';

const COMMENT = /<!--[^]*?-->/g;

export class Templates {
  private readonly texts = new Map<ClassValue, string | undefined>();
  private readonly mentions = new Map<string, Mentions>();
  private readonly markups = new Map<string, Markup>();
  private readonly certainMarkups = new Map<string, Markup>();

  constructor(private readonly definitions: Definitions) {}

  /** What a list of imports makes usable. Libraries' modules stay folded unless `withLibraries` is set. */
  usable(imports: readonly Entry[], withLibraries: boolean, open = new Set<Single>()): Entry[] {
    const { rt } = this.definitions;
    return imports.flatMap((entry): Entry[] => {
      const { value } = entry;
      if (isRecord(value)) return this.usable(listIn(rt, value, 'ngModule', entry), withLibraries, open);
      if (!(value instanceof ClassValue) || kindOf(value) !== 'NgModule') {
        return value instanceof Unknown || isDeclarable(value) ? [entry] : [];
      }
      if (open.has(value)) return [];
      if (!withLibraries && !rt.project.owns(value.node)) return [entry];
      const exports = this.definitions.list(value, 'exports');
      return this.usable(exports, withLibraries, open.add(value)).map((each) => through(entry, each));
    });
  }

  /** Whether a component's template may use a component, a directive or a pipe. */
  mayUse(host: ClassValue, used: ClassValue): boolean {
    const template = this.textOf(host);
    const selector = this.selectorOf(used);
    if (template === undefined || selector === undefined) return true;
    const mentions = cached(this.mentions, template, () => new Mentions(template));
    return kindOf(used) === 'Pipe' ? mentions.hasWord(selector) : mentions.mayMatch(selector);
  }

  /** Whether, in a template, one thing may be on the element of another or around it. */
  mayEnclose(host: ClassValue, outer: ClassValue, inner: ClassValue): boolean {
    if (kindOf(outer) === 'Pipe' || !this.mayUse(host, outer)) return false;
    const template = this.textOf(host);
    const tag = this.selectorOf(outer);
    const areComponents = kindOf(outer) === 'Component' && kindOf(inner) === 'Component';
    if (template === undefined || !areComponents || tag === undefined || !/^[\w-]+$/.test(tag)) return true;
    // It may stamp out a template that it is given, under an injector of its choice.
    if (template.includes('<ng-template') && /injector/i.test(this.textOf(outer) ?? 'injector')) return true;
    const count = (pattern: string): number => template.match(new RegExp(pattern, 'g'))?.length ?? 0;
    return count(`<${tag}[\\s/>]`) > count(`<${tag}(\\s[^<>]*)?(/>|>\\s*</${tag}>)`);
  }

  /** Whether a template is seen to use something, or with `atOnce`, to create it as soon as it is created itself. */
  surelyUses(host: ClassValue, used: ClassValue, atOnce: boolean): boolean {
    const text = this.textOf(host) ?? '';
    const selector = text === '' ? undefined : this.selectorOf(used);
    if (selector === undefined) return false;
    const markup = cached(
      atOnce ? this.certainMarkups : this.markups,
      text,
      () => new Markup(atOnce ? unconditionalPart(text) : text),
    );
    return kindOf(used) === 'Pipe' ? markup.hasPipe(selector) : markup.hasMatch(selector);
  }

  mayHoldOutlet(host: ClassValue): boolean {
    return this.textOf(host)?.includes('router-outlet') ?? true;
  }

  /** Of a pipe, its name. */
  private selectorOf(type: ClassValue): string | undefined {
    const selector = this.definitions.option(type, kindOf(type) === 'Pipe' ? 'name' : 'selector');
    return typeof selector === 'string' ? selector : undefined;
  }

  private textOf(host: ClassValue): string | undefined {
    return cached(this.texts, host, () => {
      const template = this.fileTextOf(host) ?? this.definitions.option(host, 'template');
      return typeof template === 'string' ? template.replace(COMMENT, '') : undefined;
    });
  }

  private fileTextOf(host: ClassValue): string | undefined {
    const url = this.definitions.option(host, 'templateUrl');
    if (typeof url !== 'string' || !/\.(html|svg)$/.test(url)) return undefined;
    const fileName = joinPath(path.posix.dirname(host.node.getSourceFile().fileName), url);
    return this.definitions.rt.project.textOf(fileName);
  }
}
