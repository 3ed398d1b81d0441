import { builtinModules } from 'node:module';
import { isAbsolute, posix, relative, resolve } from 'node:path';
import picomatch from 'picomatch';
import type { ModuleRef } from '../../model/definitions.js';
import { real, stat } from '../../project/disk.js';
import { withoutExtension } from '../../project/file-kinds.js';
import { escapeParentheses } from '../../project/globs.js';
import { splitSpecifier } from '../../project/packages.js';
import { ignoresCase, inside, slashes } from '../../project/paths.js';
import { hostRequire } from '../host/caller.js';
import { isNamespace } from '../importing/members.js';

const withoutUps = (path: string): string => path.replace(/^(\.\.\/)*/, '');

const comparable = (name: string): string => (ignoresCase ? name.toLowerCase() : name);

/** `pg/../other` and `pg/node_modules/other` would pass for the package pg. */
const leavesPackage = (specifier: string): boolean => /[%?#]|(^|\/)(\.\.?|node_modules)(\/|$)/i.test(specifier);

/** One entry of `allow`, without any leading `!`. */
class AllowRule {
  readonly #entry: string;
  /** The leading `../` segments of the glob. `#pattern` is the rest. */
  readonly #up: string;
  readonly #pattern: string;
  readonly #glob: (path: string) => boolean;

  constructor(entry: string) {
    // A backslash divides folders, except where it escapes a pair of parentheses.
    const whole = entry && posix.normalize(slashes(entry.replace(/\\\(([^()]*)\\\)/g, '($1)')));
    this.#entry = comparable(entry);
    this.#pattern = withoutUps(whole);
    this.#up = whole.slice(0, whole.length - this.#pattern.length);
    this.#glob = this.#pattern
      ? picomatch(escapeParentheses(this.#pattern), { dot: true, nonegate: true, nocase: ignoresCase })
      : () => false;
  }

  /** Packages match by exact name, or by `@scope/*`. Otherwise `**` would allow node:child_process. */
  namesPackage(specifier: string): boolean {
    const names = [specifier, splitSpecifier(specifier)[0], specifier.replace(/^(@[^/]+\/).*/, '$1*')];
    return names.map(comparable).some((name) => name === this.#entry || name === `node:${this.#entry}`);
  }

  /** A glob matches above its folder, or in node_modules, only if it spells that out. */
  admits(file: string, anchors: readonly string[]): boolean {
    const inReach = (path: string): boolean =>
      !/(^|\/)node_modules\//.test(path) || this.#pattern.includes('node_modules');
    return this.#pathsOf(file, anchors).some((path) => inReach(path) && this.#matches(path));
  }

  /** An entry with `!` has no such limits: one that begins with `**` applies everywhere. */
  excludes(file: string, anchors: readonly string[]): boolean {
    const paths = this.#pattern.startsWith('**')
      ? anchors.map((anchor) => withoutUps(slashes(relative(resolve(anchor, this.#up), file))))
      : this.#pathsOf(file, anchors);
    return paths.some((path) => this.#matches(path));
  }

  /** The path of a file from each folder where the glob starts, if it is inside. */
  #pathsOf(file: string, anchors: readonly string[]): string[] {
    if (isAbsolute(this.#pattern)) return [slashes(file)];
    return anchors.flatMap((anchor) => inside(resolve(anchor, this.#up), file) ?? []);
  }

  #matches(path: string): boolean {
    const stem = withoutExtension(path);
    return [path, stem, stem.replace(/\/index$/, '')].some((it) => this.#glob(it));
  }
}

/** Decides which modules the `allow` option lets a config load. */
export class AllowList {
  readonly #allowed: AllowRule[];
  readonly #excluded: AllowRule[];
  readonly #anchors: string[];

  /** Globs start from `anchors`, which the program chooses. A config that chose them could make any glob match. */
  constructor(allow: readonly string[], anchors: readonly string[]) {
    this.#allowed = allow.filter((it) => !it.startsWith('!')).map((it) => new AllowRule(it));
    this.#excluded = allow
      .filter((it) => /^!./.test(it))
      // Excluding a folder excludes all that is in it.
      .flatMap((it) => [new AllowRule(it.slice(1)), new AllowRule(`${it.slice(1)}/**`)]);
    this.#anchors = anchors.filter(stat).map(real);
  }

  allows({ file, specifier }: ModuleRef): boolean {
    const path = file && real(file);
    // A subpath import is judged by where it leads.
    const target = specifier?.startsWith('#') ? /.*\/node_modules\/(.*)/.exec(slashes(path ?? ''))?.[1] : specifier;
    const named = (rule: AllowRule): boolean =>
      target !== undefined && !leavesPackage(target) && rule.namesPackage(target);
    return (
      this.#allowed.some((rule) => named(rule) || (path && rule.admits(path, this.#anchors))) &&
      !this.#excluded.some((rule) => named(rule) || (path && rule.excludes(path, this.#anchors)))
    );
  }

  /** Whether an object is a whole module. If an allowed module re-exported one, a config could reach all of it. */
  isModule(value: unknown): boolean {
    if (typeof value !== 'object') return false;
    const require = hostRequire();
    // Only the built-in modules that are loaded already: loading some others prints a warning.
    const loaded = new Set(Reflect.get(process, 'moduleLoadList') as string[]);
    return (
      isNamespace(value) ||
      value === globalThis ||
      value === process ||
      builtinModules.some((name) => loaded.has(`NativeModule ${name}`) && require(name) === value) ||
      Object.values(require.cache).some((module) => module?.exports === value)
    );
  }
}
