import { dirname, extname, join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { stat } from '../../project/disk.js';
import { pathFrom, slashes, stemOf } from '../../project/paths.js';
import { withoutEmpty, type BindingKeys, type Draft, type DraftBinding } from '../draft.js';
import { commonFolder, rootsFor } from '../module-names.js';
import { asToken } from '../token-names.js';
import { FoundExport } from './class-finder.js';
import { tagsOf } from './service-keys.js';
import type { ScannedFolder, ServiceRegistry } from './service-registry.js';
import type { TranslatedEnvironment } from './service-translator.js';

export interface YamlEnvironment extends TranslatedEnvironment {
  registry: ServiceRegistry;
}

/** The keys that outlast a new source in an overlay, each with the value that takes it back. */
const NEUTRAL_TRAITS: BindingKeys = { scope: 'singleton', tags: [], priority: 0, wrap: [], autowire: false };

const foundIn = (keys: BindingKeys): FoundExport[] =>
  [keys, ...((keys.wrap ?? []) as BindingKeys[])].flatMap(Object.values).filter((it) => it instanceof FoundExport);

function withNames(keys: BindingKeys, root: string): BindingKeys {
  const named = (key: string, value: unknown): unknown => {
    if (value instanceof FoundExport) return value.nameFrom(root);
    return key === 'wrap' ? (value as BindingKeys[]).map((it) => withNames(it, root)) : value;
  };
  return Object.fromEntries(Object.entries(keys).map(([key, value]) => [key, named(key, value)]));
}

/** The part of a path before its first glob character. */
const scannedFolder = ({ pattern }: ScannedFolder): string => pattern.replace(/[/\\][^/\\]*[*{].*$/, '');

function scanItems(scan: ScannedFolder, root: string): unknown[] {
  const globOf = (path: string): string => slashes(relative(root, path));
  const isFolder = (path: string): boolean => !!stat(path)?.isDirectory();
  // In Symfony, `src/*` takes in the folders below too.
  const folder = scan.pattern.replace(/[/\\]\*$/, '');
  const glob = isFolder(folder) ? globOf(join(folder, '**/*.ts')) : globOf(scan.pattern);
  const scope = scan.keys.shared === false ? 'transient' : undefined;
  const traits = withoutEmpty({ tags: tagsOf(scan.keys).map((it) => asToken(it.name)), scope });
  const excludes = scan.excludes.flatMap((path) => {
    if (stat(path)) return `!${globOf(path)}${isFolder(path) ? '/**' : ''}`;
    return [`!${globOf(path)}*`, `!${globOf(path)}/**`];
  });
  return [Object.keys(traits).length ? { glob, ...traits } : glob, ...excludes];
}

/** Lays translated environments out as files: one for each source file of the base, and an overlay for each other environment. */
export class YamlDrafts {
  readonly #config: string;
  readonly #base: YamlEnvironment;
  readonly #others: YamlEnvironment[];
  readonly #root: string;
  readonly #paths = new Map<string, string>();

  constructor(config: string, environments: readonly YamlEnvironment[]) {
    this.#config = config;
    [this.#base, ...this.#others] = environments as [YamlEnvironment];
    const folders = environments.flatMap(({ bindings, registry }) => [
      ...[...bindings.values()].flatMap(({ keys }) => foundIn(keys).flatMap((it) => it.folder ?? [])),
      ...registry.scans.map(scannedFolder),
    ]);
    this.#root = commonFolder(folders) ?? dirname(config);
    this.#placeFiles([...this.#base.registry.files.keys()]);
  }

  write(): Draft[] {
    const { registry, bindings } = this.#base;
    const files = [...registry.files].map(([source, { imports }]): Draft => {
      const path = this.#paths.get(source)!;
      const own = [...bindings].filter(([, { home }]) => home === source);
      const scan = path === this.#config ? registry.scans.flatMap((it) => scanItems(it, this.#root)) : [];
      const settings = {
        roots:
          scan.length || own.some(([, { keys }]) => foundIn(keys).length) || path === this.#config
            ? rootsFor(path, this.#root)
            : [],
        // Without its ./, castlist/mail.yaml could be taken for a file of the installed package.
        imports: imports.map((it) => pathFrom(dirname(path), this.#paths.get(it)!)),
        defaults: { scope: 'singleton' },
        scan,
      };
      return {
        path,
        comments: [],
        settings,
        bindings: own.map(([token, { keys }]) => ({ token, keys: withNames(keys, this.#root) })),
      };
    });
    return [...files, ...this.#others.map((it) => this.#overlay(it))];
  }

  /** Imported files go in a folder named like the config. A dot in a name would make it an overlay of its neighbour. */
  #placeFiles([main, ...imported]: string[]): void {
    this.#paths.set(main!, this.#config);
    const from = commonFolder(imported.map(dirname))!;
    for (const source of imported) {
      const stem = join(
        dirname(this.#config),
        stemOf(this.#config),
        relative(from, dirname(source)),
        stemOf(source).replaceAll('.', '-'),
      );
      const taken = new Set(this.#paths.values());
      let path = stem + extname(this.#config);
      for (let number = 2; taken.has(path); number++) path = `${stem}-${number}${extname(this.#config)}`;
      this.#paths.set(source, path);
    }
  }

  #overlay({ registry, bindings }: YamlEnvironment): Draft {
    const base = this.#base;
    const changes: DraftBinding[] = [];
    for (const [token, binding] of bindings) {
      const keys = withNames(binding.keys, this.#root);
      const before = base.bindings.has(token) ? withNames(base.bindings.get(token)!.keys, this.#root) : {};
      if (isDeepStrictEqual(keys, before)) continue;
      for (const [trait, neutral] of Object.entries(NEUTRAL_TRAITS)) {
        if (isDeepStrictEqual(keys[trait], before[trait]) && !keys.input) delete keys[trait];
        else keys[trait] ??= trait === 'scope' && keys.alias ? 'transient' : trait in before ? neutral : undefined;
      }
      changes.push({ token, keys: Object.fromEntries(Object.entries(keys).filter(([, it]) => it !== undefined)) });
    }
    for (const token of base.bindings.keys()) if (!bindings.has(token)) changes.push({ token, keys: { remove: true } });
    const scans = registry.scans.filter((it) => !base.registry.scans.some((other) => isDeepStrictEqual(it, other)));
    const path = join(dirname(this.#config), `${stemOf(this.#config)}.${registry.name}${extname(this.#config)}`);
    return {
      path,
      comments: [],
      settings: { scan: scans.flatMap((it) => scanItems(it, this.#root)) },
      bindings: changes,
      isOverlay: true,
    };
  }
}
