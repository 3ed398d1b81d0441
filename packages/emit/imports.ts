import { basename, dirname, relative } from 'node:path';
import { Folders, isDeclaration, isTypeScript, withoutExtension } from '../loader/folders.js';
import type { Loaded, ModuleRef } from '../model/plan/plan.js';
import { slashes } from '../providers/paths.js';
import { enclose, isIdentifier, member, quote, typeKey, type Identifiers } from './code.js';
import type { Output } from './output.js';

/** An export of a module, and the members to go through from there. */
export interface Target {
  module: ModuleRef;
  members: readonly string[];
}

/** One imported name. */
export interface Import {
  specifier: string;
  name: string;
  local: string;
  /** It is used as a value, and not only in types. */
  value: boolean;
}

/** An export whose module is imported only when it is needed. */
export interface Deferred {
  /** A free identifier, for the variable that holds the module. */
  name: string;
  /** The type of that variable. In JavaScript, nothing. */
  type: string | undefined;
  /** The expression that promises the module. */
  load: string;
  /** The expression for the export, once the variable is set. */
  code: string;
}

export const clause = ({ name, local }: Import): string =>
  name === local ? name : `${isIdentifier(name) ? name : quote(name)} as ${local}`;

const holderOf = (typed: (code: string) => string): string =>
  `/** What holds an export of CommonJS. Node, bundlers and compilers each wrap it in their own way. */
function holderOf(module${typed(': any')}, name${typed(': string')})${typed(': any')} {
  if (module.default?.__esModule) return module.default;
  return name in module ? module : (module.default ?? { default: module });
}`;

/** The imports of one generated file. */
export class Imports {
  readonly #output: Output;
  readonly #identifiers: Identifiers;
  readonly #folders = new Folders(false);
  readonly #modules = new Map<string, Map<string, Import>>();
  /** The exports that are taken from their module's namespace with `holderOf`, by the import of their type. */
  readonly #unwrapped = new Map<Import, { namespace: string; local: string }>();
  #usesHolder = false;
  #usesRequire = false;

  constructor(output: Output, identifiers: Identifiers) {
    this.#output = output;
    this.#identifiers = identifiers;
  }

  get all(): Import[] {
    return [...this.#modules.values()].flatMap((imports) => [...imports.values()]);
  }

  specifier({ file, specifier }: ModuleRef, extension = this.#output.extension): string {
    if (specifier !== undefined) return specifier;
    const { path } = this.#output;
    let written = slashes(relative(dirname(path), file!)).replace(/^(?!\.\.\/)/, './');
    const isSource = isTypeScript(written) && !isDeclaration(written);
    if (extension !== 'ts' || !isSource) written = written.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
    // Nothing finds a .mjs or .cjs file without its extension.
    if (extension === 'none') written = written.replace(/\.js$/, '');
    // Node reads a specifier as a URL, and TypeScript as a path.
    return isTypeScript(path) ? written : written.replace(/[%#?]/g, encodeURIComponent);
  }

  /** How this file's compiler reaches an export. By Node's rules, that of CommonJS may be under `default`. */
  target({ module, members, access }: Loaded<unknown>): Target {
    const asWritten = isTypeScript(module!.file ?? '') || this.#output.format !== 'node';
    return { module: module!, members: asWritten ? members : access };
  }

  /** Imports the export that a target begins with. */
  add({ module, members }: Target, value: boolean): Import {
    const specifier = this.specifier(module);
    const name = members[0]!;
    const imports = this.#modules.get(specifier) ?? new Map<string, Import>();
    const wanted = name === 'default' ? withoutExtension(basename(specifier)) : name;
    const it = imports.get(name) ?? { specifier, name, local: this.#identifiers.take(wanted), value };
    it.value ||= value;
    this.#modules.set(specifier, imports.set(name, it));
    return it;
  }

  /** The code for a target, as a value or as the name of a type. */
  use(target: Target, value: boolean): string {
    return this.add(target, value).local + target.members.slice(1).map(member).join('');
  }

  /** The type of the value at a target. */
  typeOf(target: Target): string {
    return `typeof ${this.use(target, false)}`;
  }

  /** The code for an export that is imported statically. */
  value(loaded: Loaded<unknown>): string {
    const target = this.target(loaded);
    if (!this.#dependsOnHost(loaded)) return this.use(target, true);
    const it = this.add(target, false);
    if (!this.#unwrapped.has(it)) {
      const [namespace, local] = ['module', 'value'].map((end) => this.#identifiers.take(`${it.local}-${end}`));
      this.#unwrapped.set(it, { namespace: namespace!, local: local! });
      this.#usesHolder = true;
    }
    return this.#unwrapped.get(it)!.local + target.members.slice(1).map(member).join('');
  }

  /** The code for an export that is imported dynamically. */
  deferred(loaded: Loaded<unknown>): Deferred {
    const { path, extension, keepsImport } = this.#output;
    const { members } = loaded;
    const module = loaded.module!;
    const commonJs = !!module.file && this.#folders.isCommonJs(module.file);
    // Only require finds a source that is run as it is, as under ts-node, and the copy of a package that the rest has.
    const required = commonJs && keepsImport && extension === 'none';
    const specifier = this.specifier(module, keepsImport && !required && extension === 'none' ? 'js' : extension);
    const name = this.#identifiers.take(`${withoutExtension(basename(specifier))}-module`);
    const code = name + members.map(member).join('');
    const load = `import(${quote(specifier)})`;
    if (!commonJs) return { name, code, load, type: isTypeScript(path) ? `typeof ${load}` : undefined };

    this.#usesHolder = true;
    this.#usesRequire ||= required;
    const first = members[0]!;
    const target = this.target(loaded);
    const exported = { module, members: target.members.slice(0, target.members.length - members.length + 1) };
    return {
      name,
      code,
      load: required
        ? `Promise.resolve().then(() => holderOf(require(${quote(specifier)}), ${quote(first)}))`
        : `${load}.then((it) => holderOf(it, ${quote(first)}))`,
      type: isTypeScript(path) ? `{ ${typeKey(first)}: ${this.typeOf(exported)} }` : undefined,
    };
  }

  /** The imports, and then what they need. Ask for them last, and put them after any other imports. */
  statements(): string[] {
    const lines = [...this.#modules].flatMap(([specifier, imports]) => {
      const all = [...imports.values()];
      const typesOnly = all.every(({ value }) => !value);
      const names = all.map((it) => (it.value || typesOnly ? '' : 'type ') + clause(it));
      const namespaces = all.flatMap((it) => this.#unwrapped.get(it)?.namespace ?? []);
      return [
        `import ${typesOnly ? 'type ' : ''}${enclose('{', names, '}')} from ${quote(specifier)};`,
        ...namespaces.map((name) => this.#wholeImport(name, quote(specifier))),
      ];
    });
    if (this.#usesRequire) lines.push('', 'declare const require: (id: string) => unknown;');
    if (this.#usesHolder)
      lines.push(
        '',
        holderOf((code) => (isTypeScript(this.#output.path) ? code : '')),
      );
    for (const [{ name, local: type }, { namespace, local }] of this.#unwrapped)
      lines.push(`const ${local}: typeof ${type} = holderOf(${namespace}, ${quote(name)})${member(name)};`);
    return lines;
  }

  #wholeImport(name: string, from: string): string {
    return this.#output.interop ? `import * as ${name} from ${from};` : `import ${name} = require(${from});`;
  }

  /** Whether a plain import of this export would give something else under some host than its types say. */
  #dependsOnHost({ module, members, access }: Loaded<unknown>): boolean {
    const { format, interop } = this.#output;
    const file = module!.file;
    if (!file || isTypeScript(file) || !this.#folders.isCommonJs(file)) return false;
    return format === 'bundler' ? access.length > members.length : !interop && members[0] === 'default';
  }
}
