/** A container of the user's own, described by the names of its types, methods and decorators. */
export interface CustomContainer {
  readonly register: readonly {
    readonly type: string;
    readonly method: string;
    readonly lifetime?: 'singleton' | 'scoped' | 'transient';
  }[];
  readonly lookup: readonly { readonly type: string; readonly method: string; readonly optional?: boolean }[];
  readonly inject: readonly string[];
}

/** What a module that cannot be read provides. */
export interface DeclaredModule {
  /** The module's name, or the source text of the entry that imports it. */
  readonly module: string;
  /** String tokens by value; classes and symbols by name. */
  readonly provides: readonly string[];
  readonly global: boolean;
}

/** `settings['di-verify']`, checked. Paths are absolute, with forward slashes. */
export interface Settings {
  readonly cwd: string;
  readonly roots: readonly string[];
  readonly testFiles: readonly string[];
  readonly modules: readonly DeclaredModule[];
  readonly containers: readonly CustomContainer[];
}
