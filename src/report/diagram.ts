// The wiring as plain data for drawing. Parts refer to one another by their index in these lists.
import type { Injection } from './injections';
import type { Position } from './report';
import type { RootHeading } from './roots';

export interface DiagramModule {
  readonly name: string;
  /** False for a library's modules. All of those that have one name are drawn as one. */
  readonly isOwn: boolean;
  readonly position: Position | undefined;
  readonly imports: readonly number[];
}

export interface DiagramProvider {
  /** Its token, and the class that it builds where that is another. */
  readonly name: string;
  readonly module: number;
}

export interface DiagramInjection extends Injection {
  readonly module: number;
  /** The provider that asks. Unset for a lookup outside any. */
  readonly owner: number | undefined;
  /** The providers that it gets. For a broken one that gets none, a provider of its token that is out of reach. */
  readonly targets: readonly number[];
}

export interface Diagram extends RootHeading {
  readonly modules: readonly DiagramModule[];
  readonly providers: readonly DiagramProvider[];
  readonly injections: readonly DiagramInjection[];
}
