// Who may render whom. Templates are not compiled: a component may render all that is in its scope, except that
// an inline template is searched for the names in a selector.
import { ClassValue, type Single, Unknown } from '../../evaluator';
import { cached } from '../../project/collections';
import { type Definitions, isDeclarable, kindOf } from './definitions';
import { type Entry, isRecord, listIn, through } from './values';

const COMMENT = /<!--[^]*?-->/g;
const CONTROL_FLOW = /@(if|for|switch|defer)\b|\*\w|<ng-template/;

export class Templates {
  private readonly exported = new Map<ClassValue, Entry[]>();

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
      const exports = cached(this.exported, value, () => [...this.definitions.list(value, 'exports')]);
      return this.usable(exports, withLibraries, open.add(value)).map((each) => through(entry, each));
    });
  }

  /** Whether a component's template may use a component, a directive or a pipe. */
  mayUse(host: ClassValue, used: ClassValue): boolean {
    const template = this.inline(host);
    const selector = this.definitions.option(used, kindOf(used) === 'Pipe' ? 'name' : 'selector');
    if (template === undefined || typeof selector !== 'string') return true;
    const namesIn = (part: string): string[] => part.replace(/:not\([^)]*\)|=[^\]]*/g, '').match(/[\w-]+/g) ?? [];
    // A structural directive's element is implied by its asterisk.
    const isWritten = (name: string): boolean =>
      name === 'ng-template' ||
      (template.includes(name) && new RegExp(`${name}(?![\\w-])`).test(template)) ||
      (template.includes('*') && /[A-Z]/.test(name) && isInput(name));
    const isInput = (name: string): boolean =>
      [...template.matchAll(/\*(\w+)/g)].some(([, key = '']) => name.startsWith(key));
    return selector.split(',').some((part) => namesIn(part).every(isWritten));
  }

  /** Whether, in a template, one thing may be on the element of another or around it. */
  mayEnclose(host: ClassValue, outer: ClassValue, inner: ClassValue): boolean {
    if (kindOf(outer) === 'Pipe' || !this.mayUse(host, outer)) return false;
    const template = this.inline(host);
    const tag = this.definitions.option(outer, 'selector');
    const areComponents = kindOf(outer) === 'Component' && kindOf(inner) === 'Component';
    if (template === undefined || !areComponents || typeof tag !== 'string' || !/^[\w-]+$/.test(tag)) return true;
    // It may stamp out a template that it is given, under an injector of its choice.
    if (template.includes('<ng-template') && /injector/i.test(this.inline(outer) ?? 'injector')) return true;
    const count = (pattern: string): number => template.match(new RegExp(pattern, 'g'))?.length ?? 0;
    return count(`<${tag}[\\s/>]`) > count(`<${tag}(\\s[^<>]*)?(/>|>\\s*</${tag}>)`);
  }

  /** Whether a component creates all that its template uses as soon as it is created itself. */
  rendersAtOnce(host: ClassValue): boolean {
    const template = this.inline(host);
    return template !== undefined && !CONTROL_FLOW.test(template);
  }

  private inline(host: ClassValue): string | undefined {
    const template = this.definitions.option(host, 'template');
    return typeof template === 'string' ? template.replace(COMMENT, '') : undefined;
  }
}
