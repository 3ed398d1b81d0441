/** The place of an item on a roster. */
export interface Link<T> {
  readonly item: T;
  previous: Link<T> | undefined;
  next: Link<T> | undefined;
}

/** A linked list of things that come and go with each request, for which a Set would take several times as long. */
export class Roster<T> {
  #last: Link<T> | undefined;

  get isEmpty(): boolean {
    return this.#last === undefined;
  }

  add(item: T): Link<T> {
    const link = { item, previous: this.#last, next: undefined };
    if (this.#last) this.#last.next = link;
    this.#last = link;
    return link;
  }

  remove(link: Link<T>): void {
    const { previous, next } = link;
    if (previous) previous.next = next;
    if (next) next.previous = previous;
    else this.#last = previous;
  }

  some(test: (item: T) => boolean): boolean {
    for (let link = this.#last; link; link = link.previous) if (test(link.item)) return true;
    return false;
  }

  /** Oldest first. */
  list(): T[] {
    const items = [];
    for (let link = this.#last; link; link = link.previous) items.push(link.item);
    return items.reverse();
  }
}
