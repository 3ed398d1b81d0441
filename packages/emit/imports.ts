import { basename } from 'node:path';
import type { ModuleRef, Loaded } from '../model/definitions.js';
import { DiskView } from '../project/disk-view.js';
import { isTypeScript, withoutExtension } from '../project/file-kinds.js';
import { isCommonJs } from '../project/packages.js';
import { enclose, isIdentifier, member, quote, typeKey, type Identifiers } from './code.js';
import { dependsOnHost, holderOf } from './interop.js';
import { specifierOf, type Output } from './output.js';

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

/** The imports of one generated file. */
export class Imports {
  readonly #output: Output;
  readonly #identifiers: Identifiers;
  readonly #disk = new DiskView();
  readonly #modules = new Map<string, Map<string, Import>>();
  /** The CommonJS exports that are read through `holderOf`, keyed by the import of their type. */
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

  specifier(module: ModuleRef): string {
    return specifierOf(module, this.#output);
  }

  /** The path to an export as this file's compiler sees it. Node puts CommonJS exports under `default`. */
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
    if (!dependsOnHost(loaded, this.#output, this.#disk)) return this.use(target, true);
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
    const commonJs = !!module.file && isCommonJs(module.file, this.#disk);
    // Only `require` finds an unbuilt source, as under ts-node, and gives the same copy of a package as the rest of the
    // application has.
    const required = commonJs && keepsImport && extension === 'none';
    const needsExtension = keepsImport && !required && extension === 'none';
    const specifier = specifierOf(module, { ...this.#output, extension: needsExtension ? 'js' : extension });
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

  /** The import statements and the helpers that they need. Call this last, and put them after other imports. */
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
    if (this.#usesHolder) lines.push('', holderOf(isTypeScript(this.#output.path)));
    for (const [{ name, local: type }, { namespace, local }] of this.#unwrapped)
      lines.push(`const ${local}: typeof ${type} = holderOf(${namespace}, ${quote(name)})${member(name)};`);
    return lines;
  }

  #wholeImport(name: string, from: string): string {
    return this.#output.interop ? `import * as ${name} from ${from};` : `import ${name} = require(${from});`;
  }
}
