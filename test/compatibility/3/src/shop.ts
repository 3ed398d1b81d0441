import type { Current, InScope } from 'castlist/runtime';

export const events: string[] = [];
export const DB = Symbol('Database');

export class Db {
  readonly kind = 'db';
}

export class Retry {
  constructor(readonly times = 1) {}
}

export interface Message {
  id: number;
}

export class Log {
  constructor(private message: Current<Message>) {}
  write(text: string): void {
    events.push(`${this.message().id}: ${text}`);
  }
}

export class Worker {
  constructor(private log: Log) {}
  work(): void {
    this.log.write('worked');
  }
}

export class Consumer {
  constructor(private inScope: InScope<Worker>) {}
  take(message: Message): Promise<void> {
    return this.inScope({ message }, (worker) => worker.work());
  }
  drain(): Promise<void> {
    return this.take({ id: 2 });
  }
}

export interface Signup {
  from: string;
  db: Db;
}

export function makeSignup({ db, from }: { db: Db; from: string }): Signup {
  return { db, from };
}

export class Export {
  constructor(
    readonly db: Db,
    readonly userId: string,
  ) {}
}

export class Lyrics {
  constructor(readonly key: string) {}
}

export class Reports {
  constructor(
    readonly open: (userId: string) => Export,
    readonly db: Db,
    readonly retry = new Retry(5),
    readonly lyrics?: Lyrics,
  ) {}
}

export interface Handler {
  handle(): string;
}

export class Ship implements Handler {
  handle(): string {
    return 'shipped';
  }
}

export class Logged implements Handler {
  constructor(private inner: Handler) {}
  handle(): string {
    return `logged and ${this.inner.handle()}`;
  }
}
