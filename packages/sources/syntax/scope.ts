import type { Class, Node, Span } from 'oxc-parser';
import type { Unread } from '../../model/declared.js';
import { append } from '../../model/groups.js';
import type { Position } from '../../model/position.js';

/** What the statements of one file say, before any import is followed. It is kept as long as the file's text is. */

/** One identifier may name a type, a value and a namespace of types, and each may come from another place. */
export type Meaning = 'type' | 'value' | 'namespace';

/** A piece of syntax, and the scope of the names in it. */
export interface Written<T = Node> {
  node: T;
  scope: Scope;
}

/** `import * as all`, and `import whole = require()`. No export can have these names. */
export const ALL = '\0all';
export const WHOLE = '\0whole';

/** A name that stands for something else: an import, an export, or `import A = B.C`. */
export interface Link extends Written {
  /** The module that it is taken from, and the export. Without these, `node` is a name or an expression. */
  from?: { specifier: string; name: string } | undefined;
  /** It is the `export` before a declaration, so `node` is the name of that. */
  inPlace?: boolean;
  /** The compiler erases it. */
  typeOnly?: boolean | undefined;
}

/** All that one scope declares under one name. */
export interface Own {
  kind: 'own';
  id: string;
  name: string;
  /** Several where they merge, as interfaces, overloads and namespaces do. */
  declarations: Written[];
  link?: Link;
  /** The variable or member that holds it, if it is an expression. */
  site?: Written;
  /** What it exports as a namespace. */
  inner?: Scope;
  /** What `name.member = value` gives it. */
  attached?: Map<string, Written>;
  /** It is declared with `let` or `var`. */
  variable?: boolean;
  /** It is assigned again. Ask `SourceFile.changes`. */
  changes?: boolean;
  /** A call such as `Object.assign` that gives it members. */
  extended?: Written;
  /** A call decorates it, as in compiled code. */
  decorated?: boolean;
}

/** A file, as the scopes in it and their readers know it. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly scope: Scope;
  /** It does not parse. */
  readonly fault: Unread | undefined;
  /** It has an `import` or an `export`. */
  readonly isModule: boolean;
  /** For messages. */
  readonly name: string;
  readonly typed: boolean;
  /** It is CommonJS that a compiler made of an ES module. */
  readonly compiled: boolean;
  /** Where it may set exports that only running it would show. */
  readonly doubt: Position | undefined;
  /** The modules that it imports or requires, other than by `import type`. */
  readonly specifiers: string[];
  /** Whether a variable is assigned after its declaration. This takes a walk through the whole file. */
  changes(own: Own): boolean;
  /** The class in whose static member a node stands, if that is the nearest member around it. */
  staticHolder(span: Span): Class | undefined;
  at(span: Span): Position;
  /** Its text there, on one line. */
  quote(span: Span): string;
  unread(reason: string, node: Span, cure?: string): Unread;
}

/** A file, or a namespace in one. */
export class Scope {
  readonly locals = new Map<string, Own>();
  /** A type and a value may be exported under one name by two statements. */
  readonly exports = new Map<string, Link[]>();
  /** `export * from` */
  readonly stars: Link[] = [];
  /** `export =` or `module.exports =` */
  whole: Link | undefined;

  /** `prefix` begins the id of all that it declares. */
  constructor(
    readonly file: SourceFile,
    readonly prefix: string,
    readonly parent?: Scope,
  ) {}

  own(name: string): Own {
    let own = this.locals.get(name);
    if (!own) this.locals.set(name, (own = { kind: 'own', id: this.prefix + name, name, declarations: [] }));
    return own;
  }

  export(name: string, link: Link): void {
    append(this.exports, name, link);
  }

  declares(name: string): boolean {
    return this.locals.has(name) || !!this.parent?.declares(name);
  }

  /** An id for what has no name. */
  idAt({ start }: Span): string {
    return `${this.file.path}@${start}`;
  }
}

function hasMeaning({ type }: Node, own: Own, meaning: Meaning): boolean {
  switch (type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return meaning === 'type';
    case 'ClassDeclaration':
    case 'TSEnumMember':
      return meaning !== 'namespace';
    case 'TSEnumDeclaration':
      return true;
    case 'TSModuleDeclaration':
      return meaning === 'namespace' || (meaning === 'value' && holdsValues(own.inner!));
    default:
      return meaning === 'value';
  }
}

/** A namespace of types alone is erased. */
const holdsValues = ({ locals, exports }: Scope): boolean =>
  exports.size > locals.size || [...locals.values()].some((it) => it.link || isDeclared(it, 'value'));

export const isDeclared = (own: Own, meaning: Meaning): boolean =>
  own.declarations.some((it) => hasMeaning(it.node, own, meaning));

export const declarationsOf = (own: Own, meaning: Meaning): Written[] =>
  own.declarations.filter((it) => hasMeaning(it.node, own, meaning));
