/** An item carries its own links, so to list it allocates nothing. */
export interface Listed<T> {
  previous: T | undefined;
  next: T | undefined;
}

/** A linked list of things that come and go with each request, for which a Set would take several times as long. */
export class Roster<T extends Listed<T>> {
  #last: T | undefined;

  get isEmpty(): boolean {
    return this.#last === undefined;
  }

  add(item: T): void {
    item.previous = this.#last;
    if (this.#last) this.#last.next = item;
    this.#last = item;
  }

  remove(item: T): void {
    const { previous, next } = item;
    if (previous) previous.next = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    item.previous = item.next = undefined;
  }

  some(test: (item: T) => boolean): boolean {
    for (let item = this.#last; item; item = item.previous) if (test(item)) return true;
    return false;
  }

  /** Oldest first. */
  list(): T[] {
    const items = [];
    for (let item = this.#last; item; item = item.previous) items.push(item);
    return items.reverse();
  }
}
