import { dirname, extname, join, resolve } from 'node:path';
import type { Position } from '../../model/position.js';
import { entriesOf } from '../../project/disk.js';
import { display, stemOf } from '../../project/paths.js';
import { BASE } from '../../providers/layers/environments.js';
import { fail, type Place } from '../../runtime/problem.js';
import { isYamlMap, readServicesFile, type ServicesFile, type ServicesSection, type YamlMap } from './services-file.js';

export interface RegisteredService {
  id: string;
  /** Its keys, over the `_defaults` of its file. An alias has only `alias`. */
  keys: YamlMap;
  at: Position;
  /** The folder that its class is looked up in. */
  folder: string;
  /** The file that first had this id. A later definition takes the earlier one's place in every collection. */
  home: string;
  /** node-dependency-injection fills in a parameter as it reads the service, so a later file cannot change it. */
  parameters: ReadonlyMap<string, RegisteredParameter>;
}

export interface RegisteredParameter {
  value: unknown;
  home: string;
}

/** A folder whose classes are services without being listed. */
export interface ScannedFolder {
  /** An absolute path, or with Symfony a glob. The same goes for `excludes`. */
  pattern: string;
  excludes: string[];
  keys: YamlMap;
}

/** What the container holds once the files of one environment are loaded. */
export class ServiceRegistry {
  readonly services = new Map<string, RegisteredService>();
  readonly parameters = new Map<string, RegisteredParameter>();
  readonly scans: ScannedFolder[] = [];
  /** Each file, with those that it is the first to import. */
  readonly files = new Map<string, { file: ServicesFile; imports: string[] }>();
  /** The library's `defaultDir`. Once it is set, classes are looked up there instead of beside their file. */
  #classFolder: string | undefined;
  readonly #when: string | undefined;

  constructor(
    /** The name of the environment. */
    readonly name: string,
    /** The files that the application loads for it, in order. */
    readonly entries: string[],
    options: { classFolder: string | undefined; when?: string | undefined },
  ) {
    this.#classFolder = options.classFolder;
    this.#when = options.when;
    for (const path of entries) this.#loadFile(path, [], {});
  }

  /** Whether a `when@` has a part in it. node-dependency-injection does not read those. */
  get usesWhen(): boolean {
    return this.#when !== undefined;
  }

  #loadFile(path: string, importers: string[], at: Place): void {
    if (importers.includes(path))
      fail('cycle', `${display(path)} imports itself`, at, { hint: 'Take one import out.' });
    if (!this.files.has(path)) {
      this.files.set(path, { file: readServicesFile(path, at), imports: [] });
      this.files.get(importers.at(-1) ?? '')?.imports.push(path);
    }
    const { file } = this.files.get(path)!;
    this.#loadSection(file, file, [...importers, path]);
    const section = this.#when === undefined ? undefined : file.environments.get(this.#when);
    if (section) this.#loadSection(section, file, [...importers, path]);
  }

  #loadSection({ imports, parameters, services }: ServicesSection, file: ServicesFile, importers: string[]): void {
    const { path } = file;
    for (const imported of imports) this.#loadFile(imported, importers, file.at('imports'));
    for (const [name, value] of Object.entries(parameters)) {
      this.parameters.set(name, { value, home: this.parameters.get(name)?.home ?? path });
    }
    // With when@ the files are Symfony's, which fills parameters in only once it has read them all.
    const known = this.usesWhen ? this.parameters : new Map(this.parameters);
    let defaults: YamlMap = {};
    for (const [id, definition] of Object.entries(services)) {
      const own = typeof definition === 'string' ? { alias: definition } : (definition ?? {});
      if (!isYamlMap(own))
        return fail('invalid-value', `the service ${id} must be a map, or an alias such as '@mailer'`, file.at(id));
      if (id === '_defaults') defaults = this.#takeDefaults(own, dirname(path));
      else if (typeof own.resource === 'string') this.#addScan(own.resource, own, dirname(path));
      else {
        const keys = 'alias' in own ? own : { ...defaults, ...own };
        const home = this.services.get(id)?.home ?? path;
        this.services.set(id, {
          id,
          keys,
          at: file.at(id),
          folder: this.#classFolder ?? dirname(path),
          home,
          parameters: known,
        });
      }
    }
  }

  /** With `rootDir`, `autowire` is about the classes in that folder, and not about the services that are listed. */
  #takeDefaults({ rootDir, exclude, ...defaults }: YamlMap, folder: string): YamlMap {
    if (typeof rootDir !== 'string' || !defaults.autowire) return defaults;
    this.#classFolder = resolve(folder, rootDir);
    this.#addScan('.', { exclude }, this.#classFolder);
    return { ...defaults, autowire: false };
  }

  #addScan(pattern: string, keys: YamlMap, folder: string): void {
    const excludes = [keys.exclude ?? []].flat().map((it) => join(folder, String(it)));
    this.scans.push({ pattern: join(folder, pattern), excludes, keys });
  }
}

/** What `NODE_ENV` calls the environments of Symfony. */
const NODE_NAMES = new Map([
  ['prod', 'production'],
  ['dev', 'development'],
]);

/** The base, and then an environment for each `when@` and for each file such as `services_test.yaml` beside `services.yaml`. */
export function loadEnvironments(source: string, classFolder: string | undefined): ServiceRegistry[] {
  const base = new ServiceRegistry(BASE, [source], { classFolder });
  const stem = stemOf(source);
  const siblings = new Map(
    entriesOf(dirname(source)).flatMap(({ name }) => {
      const path = join(dirname(source), name);
      const env =
        name.startsWith(stem) &&
        /^\.ya?ml$/i.test(extname(name)) &&
        /^[._-]([\w-]+)$/.exec(stemOf(name).slice(stem.length))?.[1];
      return env && env !== BASE && !base.files.has(path) ? [[env, path] as const] : [];
    }),
  );
  const whens = new Set([...base.files.values()].flatMap(({ file }) => [...file.environments.keys()]));
  const others = [...new Set([...whens, ...[...siblings.keys()].sort()])].map((env) => {
    const options = { classFolder, when: whens.has(env) ? env : undefined };
    const file = siblings.get(env);
    if (!file) return new ServiceRegistry(NODE_NAMES.get(env) ?? env, [source], options);
    // The file of an environment either imports the base, or is loaded after it.
    const alone = new ServiceRegistry(env, [file], options);
    return alone.files.has(source) ? alone : new ServiceRegistry(env, [source, file], options);
  });
  return [base, ...others];
}
