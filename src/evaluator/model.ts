import type { LibraryFile } from '../project/library-files';
import type { FunctionNode } from '../project/syntax';
import type { ModuleRecord } from './modules/module-record';
import type { Runtime } from './runtime';
import type { Call, Closure, Value } from './values';

/** An export as a model describes it. `real` reads the package's own JavaScript, for a model that only wraps it. */
export type ModelledExport = (rt: Runtime, real: () => Value) => Value;

/** How a container plugs into the evaluator. */
export interface Model {
  /** By package and export name. Each is made once for a runtime, and stands for every import of that export. */
  readonly exports: Readonly<Record<string, Readonly<Record<string, ModelledExport>>>>;
  /** These packages, and those that import one, are read. Others are unknown, except to identify a token. */
  readonly packages: readonly string[];
  /** Whether to run a function of the project that is handed to unread code, as if that code called it once. */
  readonly runsCallback?: (node: FunctionNode) => boolean;
  /** Whether a function of the project is worth all the steps that are left, even on an uncertain path. */
  readonly concernsWiring?: (node: FunctionNode) => boolean;
  /** For a callback that is not run: whether what other files' functions do for it can be left untraced. */
  readonly bearsOnOwnFileOnly?: (node: FunctionNode) => boolean;
  /** False where a function of the project cannot add to a container: if it is cut short, those that it has stay known. */
  readonly mayFill?: (node: FunctionNode) => boolean;
  /** Sees every call before it is made. Where it gives a result, the callee is not run. */
  readonly answerCall?: ((callee: Value, call: Call) => { readonly result: Value } | undefined) | undefined;
  /**
   * Libraries' decorators on methods and properties wait until `completeDecorations` is called for their class.
   * Most are on entities and payloads, which no container builds.
   */
  readonly defersMemberDecorators?: boolean;
  /** Sees every call from the project's code into a library that is read, after it returned. */
  readonly afterLibraryCall?: ((callee: Closure, call: Call, result: Value) => void) | undefined;
  /** Reads a library's file in a cheaper way than running all of it, where the model knows its layout. */
  readonly openLibrary?: (rt: Runtime, file: LibraryFile, packageName: string | undefined) => ModuleRecord | undefined;
  /** Vetoes following a call from the project's code into a library, where it could tell nothing about wiring. */
  readonly skipsLibraryCall?: (callee: Closure, call: Call) => boolean;
}
