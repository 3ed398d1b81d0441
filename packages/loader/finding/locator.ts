import { basename, dirname, isAbsolute, join } from 'node:path';
import type { Name, ModuleRef } from '../../model/definitions.js';
import { once } from '../../model/groups.js';
import { isPath } from '../../model/reading/names.js';
import type { DiskView } from '../../project/disk-view.js';
import { real } from '../../project/disk.js';
import { toPath } from '../../project/paths.js';
import { problem, type Problem } from '../../runtime/problem.js';
import { Host } from '../host/host.js';
import { preservesSymlinks } from '../host/runners.js';
import { whyNotFound } from './not-found.js';
import { hostModule, isInstalled, resolvePackage } from './resolve-package.js';

/** One interpretation of a name: a module that exists, and the members to take from it. */
export interface Interpretation {
  module: ModuleRef;
  members: string[];
  /** For a dotted name: its last segment in the path, which may also be the name of the export. */
  stem?: string;
}

export interface LocatorOptions {
  /** Where packages are resolved from, in place of a name's roots. */
  packagesFrom?: readonly string[];
  /** Resolve packages as an ES module would, whatever the application is. */
  asModule?: boolean;
  /** Look for types, which may stand in declaration files. */
  types?: boolean;
  disk?: DiskView | undefined;
}

/** The segments of a dotted name as written, and, if it has a `$` as in `Outer$Inner`, also split at that. */
export const spellings = (members: string[]): string[][] =>
  members.some((it) => /.\$./.test(it)) ? [members, members.flatMap((it) => it.split(/(?<=.)\$(?=.)/))] : [members];

/** Finds the modules that a name may mean. It imports nothing. */
export class Locator {
  readonly #options: LocatorOptions;
  readonly #host: Host;
  readonly #located = new Map<Name, Promise<Interpretation[][]>>();
  readonly #packages = new Map<string, Promise<ModuleRef | undefined>>();

  constructor(options: LocatorOptions, host = new Host(options.disk)) {
    this.#options = options;
    this.#host = host;
  }

  /** For each root under which the name matches, its interpretations, in the order of the roots. */
  locate(name: Name): Promise<Interpretation[][]> {
    return once(this.#located, name, () => this.#locate(name));
  }

  async #locate(name: Name): Promise<Interpretation[][]> {
    const { module, members, roots } = name;
    if (module !== undefined) {
      const found = isPath(module) ? this.#byPath(module, name) : await this.#package(module, roots);
      return found ? [[{ module: found, members }]] : [];
    }
    const groups = roots.map((root) => this.#dotted(root, members)).filter((group) => group.length);
    // Unless it names a file, it may be a package, such as fastify or socket.io.
    const found = groups.some((group) => group[0]!.stem) ? undefined : await this.#package(name.text, roots);
    return found ? [[{ module: found, members: [] }]] : groups;
  }

  /** The file that an import in `folder` leads to. */
  async follow(specifier: string, folder: string): Promise<string | undefined> {
    return (specifier.startsWith('.') ? this.#file(folder, specifier) : await this.#package(specifier, [folder]))?.file;
  }

  /** The problem to report when `locate` finds nothing. `subject` begins its message. */
  notFound(name: Name, subject: string): Problem {
    const [fault, hint] = whyNotFound(name, this.#packageFolders(name.roots), this.#host.folders);
    return problem('module-not-found', `${subject} ${fault}`, name.at, { hint });
  }

  /** Each way to cut a dotted name into a module and members, the longest path first. */
  #dotted(root: string, members: string[]): Interpretation[] {
    const readings: Interpretation[] = [];
    for (const segments of spellings(members)) {
      for (let cut = segments.length; cut > 0; cut--) {
        const path = segments.slice(0, cut).join('/');
        const module = this.#file(root, path);
        if (!module) continue;
        // A file does not hide the folder of the same name.
        const index = this.#file(root, `${path}/index`);
        for (const it of index && index.file !== module.file ? [module, index] : [module]) {
          readings.push({ module: it, members: segments.slice(cut), stem: segments[cut - 1] });
        }
      }
    }
    // A lone name may be an export of the root's own index.
    const index = !readings.length && members.length === 1 && this.#file(root, 'index');
    return index ? [{ module: index, members }] : readings;
  }

  #byPath(module: string, { roots, at }: Name): ModuleRef | undefined {
    if (isAbsolute(module) || /^file:/i.test(module)) return this.#at(toPath(module, 'a module', undefined, at));
    return roots.map((root) => this.#file(root, module)).find(Boolean);
  }

  #at(path: string): ModuleRef | undefined {
    return this.#file(dirname(path), basename(path));
  }

  #file(root: string, path: string): ModuleRef | undefined {
    const file = this.#host.folders.module(root, path, this.#options.types);
    return file === undefined ? undefined : { file };
  }

  #packageFolders(roots: readonly string[]): readonly string[] {
    return this.#options.packagesFrom ?? [...new Set([...roots, process.cwd()])];
  }

  #package(specifier: string, roots: readonly string[]): Promise<ModuleRef | undefined> {
    return once(this.#packages, [specifier, ...roots].join('\0'), () => this.#resolve(specifier, roots));
  }

  async #resolve(specifier: string, roots: readonly string[]): Promise<ModuleRef | undefined> {
    const { folders } = this.#host;
    const known = hostModule(specifier);
    if (known) return known;
    // Node resolves from a module's real path, which under pnpm differs from the link to its package.
    const all = this.#packageFolders(roots).flatMap((it) => (preservesSymlinks() ? it : [real(it), it]));
    for (const folder of new Set(all.map((it) => this.#host.spelling(it)))) {
      const requireFirst = !this.#options.asModule && this.#host.requiresPackages(folder);
      // A dotted name is seldom a package, and asking Node about thousands of misspelt ones would take seconds.
      const unlikely = /^[^/#]*\./.test(specifier) && !isInstalled(specifier, folder, folders);
      const found = unlikely ? undefined : await resolvePackage(specifier, folder, requireFirst, this.#host);
      if (found && !this.#host.runsTsx) return found;
      // Under tsx, `paths` come before packages.
      const alias = await this.#aliased(specifier, folder, !!found);
      // If it is also a package, generated code keeps the specifier, since it may run where `paths` do not apply.
      const isPackage = found && (specifier.startsWith('#') || isInstalled(specifier, folder, folders));
      if (alias) return isPackage ? { ...alias, specifier } : alias;
      if (found) return found;
    }
    return undefined;
  }

  /** The module that the `paths` of a tsconfig give. Only the folder's own project may hide a package. */
  async #aliased(specifier: string, folder: string, isPackage: boolean): Promise<ModuleRef | undefined> {
    const { tsconfigsOf } = await import('../../project/tsconfigs.js');
    const all = tsconfigsOf(this.#host.disk).governing(join(folder, 'index.ts'));
    const projects = isPackage ? all.slice(0, 1) : all;
    const paths = projects.flatMap((it) => it.aliases(specifier));
    return paths.map((path) => this.#at(path)).find(Boolean);
  }
}
