import { getProperty, setElementOf } from './properties';
import type { Runtime } from './runtime';
import type { Binding } from './scope';
import type { Obj, Value } from './values';

/** A name for a member of an object, such as a namespace's `export let`. A write to either shows in both. */
export class MemberBinding implements Binding {
  /** What it held when it was bound. */
  value: Value;

  constructor(
    private readonly rt: Runtime,
    readonly holder: Obj,
    readonly key: string,
  ) {
    this.value = holder.property(key)?.value;
  }

  read(): Value {
    return getProperty(this.rt, this.holder, this.key);
  }

  write(value: Value): void {
    setElementOf(this.rt, this.holder, this.key, value);
  }
}
