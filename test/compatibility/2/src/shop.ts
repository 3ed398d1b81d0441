export const CURRENCY = 'EUR';

export interface Store {
  readonly kind: string;
}

export class MemoryStore implements Store {
  readonly kind = 'memory';
}

export class Queue {
  constructor(readonly url: string) {}
}

export class QueuedStore implements Store {
  readonly kind = 'queued';
  constructor(readonly queue: Queue) {}
}

export class Till {
  readonly used: unknown[] = [];
  constructor(
    readonly store: Store,
    readonly delay: number,
    readonly currency: string,
  ) {}
  use(plugin: unknown): void {
    this.used.push(plugin);
  }
}

export const same = (guest: object): object => guest;
