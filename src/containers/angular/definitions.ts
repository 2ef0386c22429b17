// What a class or a token declares, whether by a decorator or by the static fields of a compiled library.
import {
  ancestry,
  ClassValue,
  Closure,
  getOwnMetadata,
  Obj,
  type Runtime,
  type Single,
  type Value,
} from '../../evaluator';
import { cached } from '../../project/collections';
import { asInjectable, CLASS_DECORATORS, type ClassDecorator } from './model/primitives';
import { DIRECT, type Entry, field, flatten, invoked, isRecord, lateValue, listIn, through } from './values';

const COMPILED = {
  Component: 'ɵcmp',
  Directive: 'ɵdir',
  Pipe: 'ɵpipe',
  NgModule: 'ɵinj',
  Injectable: 'ɵprov',
  Service: 'ɵprov',
};
const STANDALONE_BY_DEFAULT = 19;

export type Kind = Exclude<ClassDecorator, 'Service'>;

export function kindOf(type: Single): Kind | undefined {
  if (!(type instanceof ClassValue)) return undefined;
  const kind = CLASS_DECORATORS.find((is) => getOwnMetadata(type, is) !== undefined || type.props.has(COMPILED[is]));
  return kind === 'Service' ? 'Injectable' : kind;
}

/** A component, a directive or a pipe. */
export function isDeclarable(type: Single): type is ClassValue {
  const kind = kindOf(type);
  return kind === 'Component' || kind === 'Directive' || kind === 'Pipe';
}

export function isExtended(rt: Runtime, type: ClassValue): boolean {
  return rt.classes.some(({ parent }) => parent === type);
}

export class Definitions {
  private readonly lists = new Map<ClassValue, Map<string, Entry[]>>();

  constructor(
    readonly rt: Runtime,
    private readonly version: number,
    /** No compiler has deferred the names that a file cycle leaves undefined. */
    private readonly isUncompiled: boolean,
  ) {}

  /** The options of a token's own provider: those of `@Injectable()`, `@Service()` or `new InjectionToken()`. */
  injectable(token: Single): Value {
    if (!(token instanceof Obj)) return undefined;
    const service = getOwnMetadata(token, 'Service');
    if (service !== undefined) return asInjectable(this.rt, service);
    return (
      getOwnMetadata(token, 'Injectable') ?? (token.props.has('ɵprov') ? field(this.rt, token, 'ɵprov') : undefined)
    );
  }

  option(type: ClassValue, key: string): Value {
    return field(this.rt, this.optionsWith(type, key), key);
  }

  isStandalone(type: ClassValue): boolean | undefined {
    const given = this.option(type, 'standalone') ?? this.option(type, 'isStandalone');
    if (given === undefined) return this.rt.project.owns(type.node) ? this.version >= STANDALONE_BY_DEFAULT : undefined;
    return typeof given === 'boolean' ? given : undefined;
  }

  /** One of the lists of a module, a component or a directive. */
  list(type: ClassValue, key: string): readonly Entry[] {
    const lists = cached(this.lists, type, () => new Map<string, Entry[]>());
    return cached(lists, key, () =>
      listIn(this.rt, this.optionsWith(type, key), key).flatMap((each) => this.late(each)),
    );
  }

  /** What a module or a standalone component draws providers from. */
  importsOf(type: ClassValue): readonly Entry[] {
    if (type.props.has('ɵinj')) return this.list(type, 'imports');
    if (!type.props.has('ɵcmp')) return [...this.list(type, 'imports'), ...this.list(type, 'exports')];
    // A compiled component lists its template's directives too, which hold no providers for the environment.
    return this.list(type, 'dependencies').flatMap((entry) => this.unwrap(entry, 'type'));
  }

  /** A component or a directive, then its host directives at any depth, those of its bases included. */
  appliedWith(type: ClassValue): Entry[] {
    const applied: Entry[] = [{ ...DIRECT, value: type, node: undefined }];
    for (const { value } of applied) {
      const classes = value instanceof ClassValue ? ancestry(value).classes.filter(kindOf) : [];
      const added = classes
        .flatMap((each) => this.list(each, 'hostDirectives'))
        .flatMap((entry) => this.unwrap(entry, 'directive'));
      applied.push(...added.filter((each) => !applied.some((known) => known.value === each.value)));
    }
    return applied;
  }

  private unwrap(entry: Entry, key: string): Entry[] {
    return isRecord(entry.value) && entry.value.props.has(key) ? listIn(this.rt, entry.value, key, entry) : [entry];
  }

  private late(entry: Entry): Entry[] {
    const { rt } = this;
    // A compiler wraps a list in a function where it names a class that is declared further down.
    const isDeferred =
      entry.value instanceof Closure && !rt.project.owns(entry.value.node) && entry.value.node === entry.node;
    if (isDeferred) return flatten(rt, invoked(rt, entry.value), entry);
    if (entry.value !== undefined || this.isUncompiled) return [entry];
    return flatten(rt, lateValue(rt, entry.node), undefined, entry.node).map((each) => through(entry, each));
  }

  private optionsWith(type: ClassValue, key: string): Value {
    const { rt } = this;
    const kind = kindOf(type);
    const written = kind && getOwnMetadata(type, kind);
    if (!kind || written !== undefined) return written;
    const isOfScope = kind === 'NgModule' && key !== 'providers' && key !== 'imports';
    const compiled = field(rt, type, isOfScope ? 'ɵmod' : COMPILED[kind]);
    const features = listIn(rt, compiled, 'features').map(({ value }) => value);
    return features.find((feature) => isRecord(feature) && feature.props.has(key)) ?? compiled;
  }
}
