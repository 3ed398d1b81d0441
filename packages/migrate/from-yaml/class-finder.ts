import { basename, dirname, isAbsolute } from 'node:path';
import { Finder } from '../../loader/finding/finder.js';
import { Loader } from '../../loader/loader.js';
import type { Loaded } from '../../model/definitions.js';
import { isMember, isPath, parseName } from '../../model/reading/names.js';
import { withoutExtension } from '../../project/file-kinds.js';
import { CastlistError } from '../../runtime/problem.js';
import { modulePath } from '../module-names.js';
import type { RegisteredService } from './service-registry.js';

/** A class, or with `method` a factory, as a service names it. */
export interface ClassReference {
  path: string;
  main: string | undefined;
  method?: string;
}

/** A class or factory that has been found. Its name waits for the root, which depends on where all of them are. */
export class FoundExport {
  constructor(
    readonly loaded: Loaded<unknown>,
    /** What follows the `#` of its name. */
    readonly members: string,
  ) {}

  /** Undefined for a package. */
  get folder(): string | undefined {
    const { file, specifier } = this.loaded.module!;
    return specifier ? undefined : dirname(file!);
  }

  nameFrom(root: string): string {
    const { file, specifier } = this.loaded.module!;
    return (specifier ?? modulePath(root, file!)) + (this.members && `#${this.members}`);
  }
}

const isMiss = (error: unknown, codes: RegExp): boolean => error instanceof CastlistError && codes.test(error.code);

/** Finds the export that node-dependency-injection would take: `main`, the default, the file's namesake, or the module. */
export class ClassFinder {
  readonly #loader = new Loader(new Finder({ anchors: [process.cwd()] }));

  async find(reference: ClassReference, service: RegisteredService): Promise<FoundExport> {
    const { path } = reference;
    if (isPath(path) || isAbsolute(path)) return this.#findIn(path, reference, service);
    // A path need not begin with ./ there, and goes before a package.
    return this.#findIn(`./${path}`, reference, service).catch((error) => {
      if (!isMiss(error, /^module-not-found$/)) throw error;
      return this.#findIn(path, reference, service).catch((other) =>
        Promise.reject(isMiss(other, /^module-not-found$/) ? error : other),
      );
    });
  }

  async #findIn(module: string, { main, method }: ClassReference, service: RegisteredService): Promise<FoundExport> {
    const load = async (members: string): Promise<FoundExport> => {
      const name = parseName(members ? `${module}#${members}` : module, [service.folder], service.at);
      const located = await this.#loader.finder.locate(name, `the service ${service.id} names`);
      return new FoundExport(await this.#loader.load(located, method ? 'factory' : 'class'), members);
    };
    const exports = [main, 'default', withoutExtension(basename(module))].filter(
      (it) => it && isMember(it),
    ) as string[];
    let firstMiss: unknown;
    for (const members of method ? [...exports.map((it) => `${it}.${method}`), method] : exports) {
      try {
        const found = await load(members);
        return members === 'default' && isPath(module) ? new FoundExport(found.loaded, '') : found;
      } catch (error) {
        if (!isMiss(error, /^(export-not-found|not-constructible)$/)) throw error;
        firstMiss ??= error;
      }
    }
    // castlist also takes a module's only export.
    if (method || main || !isPath(module)) throw firstMiss;
    return load('');
  }
}
