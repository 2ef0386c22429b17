// Tells what an edit touches, by the authors of the values that something was read from.
import { type Author, Obj, type Value } from '../../../evaluator';
import { perNode } from '../../../project/collections';

/** The authors of the edited files, who are the same for both versions. */
export type Edited = readonly Author[];

export function isEdited(value: Value, edited: Edited): boolean {
  return value instanceof Obj && edited.includes(value.author);
}

/** Tests for an edited value among those of an owner. Their authors are remembered, so it need not visit them again. */
export function editedAmong<T extends object>(valuesOf: (owner: T) => Value[]): (owner: T, edited: Edited) => boolean {
  const authorsOf = perNode((owner: T) => valuesOf(owner).flatMap((each) => (each instanceof Obj ? each.author : [])));
  return (owner, edited) => {
    const authors = authorsOf(owner);
    return edited.some((author) => authors.includes(author));
  };
}
