import { nearest } from '../../runtime/nearest.js';
import type { Defaults, Layer } from '../definitions.js';
import { brief, checkToken, isEmpty, keyHint, readBoolean, readEntries, readList, readPath } from './tree-readers.js';
import { foreignKey, meantKey, MIGRATING } from './foreign-keys.js';
import { readIdentifiers } from './identifiers-key.js';
import { readRules } from './rules.js';
import { readScan } from './scan.js';
import { compose, FILE_KEYS, isToken } from '../keys.js';
import { parseName } from './names.js';
import type { Position } from '../position.js';
import { BindingReader } from './binding.js';
import type { Report } from '../report.js';
import type { Entry, Tree } from '../tree.js';

export interface Path {
  text: string;
  at: Position;
}

/** The top level of one config. Its paths come first, since the roots must be settled before names are read. */
export class Document {
  readonly #entries: ReadonlyMap<string, Entry>;
  readonly #report: Report;
  readonly #at: Position;

  constructor(tree: Tree, report: Report) {
    this.#report = report;
    this.#at = tree.at;
    this.#entries = this.#section(() => readEntries(tree, 'a config', report)) ?? new Map();
    this.#checkKeys();
  }

  paths(key: 'roots' | 'imports' | 'preload'): Path[] {
    const tree = this.#entries.get(key)?.value;
    return (tree ? readList(tree) : []).flatMap((item) => {
      const foreign = item.kind === 'map' && item.entries.some((it) => it.key === 'resource');
      const hint = foreign ? `Give just the path, without resource. ${MIGRATING}` : undefined;
      const text = this.#section(() => readPath(item, `each of ${key}`, 'a path', hint));
      return text === undefined ? [] : [{ text, at: item.at }];
    });
  }

  /** The path of the file, or the name of the provider, as positions show it. */
  get file(): string | undefined {
    return this.#at.file;
  }

  /** The value of the key `strict`, if the file has it. */
  strict(): boolean | undefined {
    const tree = this.#entries.get('strict')?.value;
    return tree && !isEmpty(tree) ? this.#report.attempt(() => readBoolean(tree, 'strict')) : undefined;
  }

  /** The file's own defaults. */
  defaults(roots: readonly string[]): Defaults {
    const tree = this.#entries.get('defaults')?.value;
    return (tree && this.#report.attempt(() => new BindingReader(this.#report, roots).defaults(tree))) ?? {};
  }

  /** The value of the key `bindings`. */
  get bindings(): Tree | undefined {
    return this.#entries.get('bindings')?.value;
  }

  /** `tree` takes the place of the file's bindings. */
  layer(roots: readonly string[], defaults: Defaults, tree = this.bindings): Layer {
    const report = this.#report;
    const scan = this.#entries.get('scan')?.value;
    const rules = this.#entries.get('rules')?.value;
    const identifiers = this.#entries.get('identifiers')?.value;
    const fold = (key: string): string => compose(key.trim());
    const bindings = tree && this.#section(() => readEntries(tree, 'bindings', report, { fold }));
    return {
      origin: { at: this.#at, roots },
      scan: scan ? readScan(scan, roots, defaults, report) : [],
      rules: rules && report.attempt(() => readRules(rules, roots, report)),
      identifiers: (identifiers && report.attempt(() => readIdentifiers(identifiers, roots, report))) ?? [],
      preload: this.paths('preload').flatMap(({ text, at }) => report.attempt(() => parseName(text, roots, at)) ?? []),
      definitions: [...(bindings?.values() ?? [])].flatMap((entry) => {
        const token = report.attempt(() => checkToken(entry.key, 'token', entry.at));
        return token === undefined ? [] : new BindingReader(report, roots, token).definition(entry, defaults);
      }),
    };
  }

  #checkKeys(): void {
    // Keys that begin with x- are a place to keep YAML anchors.
    const known = (key: string): boolean => (FILE_KEYS as readonly string[]).includes(key) || key.startsWith('x-');
    const strays = [...this.#entries.values()].filter(({ key }) => !known(key));
    const bindings = this.#entries.get('bindings');
    const unheaded = !bindings || isEmpty(bindings.value);
    let told = false;
    for (const { key, at } of strays) {
      const misspelt = meantKey(key, FILE_KEYS) !== undefined || !!foreignKey(key, FILE_KEYS) || !isToken(key);
      // A misspelt `imports`, or bindings with no `bindings:` above them, may hold the tokens that would seem unbound.
      if (unheaded || foreignKey(key, FILE_KEYS) || nearest(key, ['imports', 'bindings']))
        this.#report.incomplete = true;
      // A missing `bindings:` is reported once, and not for each binding.
      if (unheaded && !misspelt && told) continue;
      told ||= !misspelt;
      const places = ' A token belongs under "bindings:", indented, and a YAML anchor under a key that begins with x-.';
      const hint = keyHint(key, FILE_KEYS) + (misspelt ? '' : places);
      this.#report.add('unknown-key', `a config has no key "${brief(key)}"`, at, { hint });
    }
  }

  /** Reads a section that binds tokens. If that fails, the report is marked incomplete, so that their users are not blamed. */
  #section<T>(read: () => T): T | undefined {
    const result = this.#report.attempt(read);
    if (result === undefined) this.#report.incomplete = true;
    return result;
  }
}
