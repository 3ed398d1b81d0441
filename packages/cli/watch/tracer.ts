import fs from 'node:fs';
import Module from 'node:module';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { stat, entriesOf, upFrom } from '../../project/disk.js';
import { inNodeModules } from '../../project/file-kinds.js';
import { answer, matters, type Look } from './looks.js';

const ASKING = {
  readFileSync: 'content',
  statSync: 'kind',
  lstatSync: 'kind',
  existsSync: 'kind',
  readdirSync: 'listing',
} as const;

/** Node loads ES modules past `fs`. This hook tells of each that is imported or sought, and of when that was. */
const HOOK = `let port;
  export const initialize = (given) => void (port = given);
  export async function resolve(specifier, context, next) {
    const tell = (url) => url.startsWith('file:') && port.postMessage({ url, at: Date.now() });
    if (/^(\\.|file:)/.test(specifier) && URL.canParse(specifier, context.parentURL)) {
      tell(new URL(specifier, context.parentURL).href);
    }
    const found = await next(specifier, context);
    tell(found.url);
    return found;
  }`;

/**
 * Records what this process looks at on disk. Configs, scans, resolvers, tsconfigs and the compiler each read in their
 * own way, some within libraries, and `fs` is the one place that all of them pass. It alters `fs` for good, so it is
 * only for a process that compiles once and ends.
 */
export class Tracer {
  readonly #out: string;
  readonly #looks = new Map<string, Look>();
  /** What the process has itself written. */
  readonly #own: string[];
  #imports: MessagePort | undefined;
  #busy = false;

  constructor(out: string) {
    this.#out = out;
    this.#own = [out];
    for (const [name, asks] of Object.entries(ASKING)) this.#before(name, (path) => this.#record(asks, path));
    this.#before('writeFileSync', (path) => this.#own.push(path));
    this.#before('rmSync', (path) => this.#own.push(path));
    Module.syncBuiltinESMExports();
  }

  /** Also records the modules that are imported from now on. */
  followImports(): void {
    const { port1, port2 } = new MessageChannel();
    Module.register(`data:text/javascript,${encodeURIComponent(HOOK)}`, { data: port2, transferList: [port2] });
    this.#imports = port1;
  }

  /** Records every source under a folder, for a host that does not let them be followed. */
  recordTree(folder: string): void {
    this.#record('listing', folder);
    for (const it of entriesOf(folder)) {
      if (!it.isDirectory()) this.#record('content', join(folder, it.name));
      else if (it.name !== 'node_modules' && !it.name.startsWith('.')) this.recordTree(join(folder, it.name));
    }
  }

  /** The answer is taken before the caller's own, so that an edit during the compile shows as a change. */
  #record(asks: Look['asks'], path: string): Look | undefined {
    const key = `${asks} ${path}`;
    if (this.#busy || this.#looks.has(key) || (asks === 'content' && !matters(path))) return undefined;
    this.#busy = true;
    const look = { asks, path, seen: answer({ asks, path }, this.#out) };
    this.#busy = false;
    this.#looks.set(key, look);
    return look;
  }

  /** What is worth watching. After a failure that is more, since Node does not tell of all that it sought in vain. */
  looks(failed: boolean): Look[] {
    this.#takeImports();
    const isOwn = ({ path }: Look): boolean => this.#own.some((it) => path === it || path.startsWith(it + sep));
    const all = (): Look[] => [...this.#looks.values()].filter((it) => !isOwn(it));
    // An installed package changes as a whole, manifest and all.
    if (!failed) return all().filter(({ path }) => !inNodeModules(path) || basename(path) === 'package.json');
    for (const { asks, path } of all()) {
      if (asks !== 'content' || inNodeModules(path) || /\.jsonc?$/.test(path)) continue;
      this.#record('listing', dirname(path));
      for (const folder of upFrom(dirname(path))) this.#record('listing', join(folder, 'node_modules'));
    }
    return all();
  }

  #takeImports(): void {
    for (let it; this.#imports && (it = receiveMessageOnPort(this.#imports));) {
      const look = this.#record('content', fileURLToPath(it.message.url));
      // This answer is taken late, so it may be of an edit that the import did not see.
      if (look && (stat(look.path)?.ctimeMs ?? 0) > it.message.at) look.seen = 'older';
    }
  }

  #before(name: string, tell: (path: string) => void): void {
    const original = Reflect.get(fs, name);
    const traced = (target: unknown, ...rest: unknown[]): unknown => {
      if (typeof target === 'string') tell(resolve(target));
      else if (target instanceof URL && target.protocol === 'file:') tell(fileURLToPath(target));
      return original(target, ...rest);
    };
    Reflect.set(fs, name, Object.assign(traced, original));
  }
}
