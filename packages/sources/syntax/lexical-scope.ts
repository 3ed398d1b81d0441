import type { Class, Node, Span } from 'oxc-parser';
import type { Unread } from '../../model/declared.js';
import { append, once } from '../../model/groups.js';
import type { Position } from '../../model/position.js';

/** The symbol table of one file: what it declares, imports and exports, before any import is followed. */

/** One identifier may name a type, a value and a namespace of types, and each may come from another place. */
export type Meaning = 'type' | 'value' | 'namespace';

/** A syntax node, with the scope in which its names are looked up. */
export interface ScopedNode<T = Node> {
  node: T;
  scope: LexicalScope;
}

/** The imported names of `import * as x` and of `import x = require()`. No real export can have them. */
export const NAMESPACE_IMPORT = '\0all';
export const REQUIRE_IMPORT = '\0whole';

/** A name that stands for something else: an import, an export, or `import A = B.C`. */
export interface Alias extends ScopedNode {
  /** The module and the export that it refers to. If this is missing, `node` is a local name or an expression. */
  from?: { specifier: string; name: string } | undefined;
  /** It comes from `export` before a declaration, and `node` is the name that is declared. */
  inPlace?: boolean;
  /** It does not exist at run time, as with `import type`. */
  typeOnly?: boolean | undefined;
}

/** All that one scope declares under one name. */
export interface SourceSymbol {
  kind: 'symbol';
  id: string;
  name: string;
  /** There are several where declarations merge, as interfaces, overloads and namespaces do. */
  declarations: ScopedNode[];
  alias?: Alias;
  /** For an expression such as `class {}`: the variable or member that holds it. */
  holder?: ScopedNode;
  /** For a namespace or an enum: what it exports. */
  namespace?: LexicalScope;
  /** The members that statements such as `name.member = value` give it. */
  assignedMembers?: Map<string, ScopedNode>;
  /** It is declared with `let` or `var`. */
  variable?: boolean;
  /** It is assigned after its declaration. This is set only once `SourceFile.isReassigned` has been called. */
  reassigned?: boolean;
  /** A call such as `Object.assign` that gives it members. */
  extendedBy?: ScopedNode;
  /** A call decorates it, as in compiled code. */
  decorated?: boolean;
}

/** A parsed file. `ParsedFile` implements it. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly scope: LexicalScope;
  /** What it declares for the whole project: in `declare global`, or anywhere if it is no module. */
  readonly globals: LexicalScope;
  /** Set if the file does not parse. */
  readonly syntaxError: Unread | undefined;
  /** It has an `import` or an `export`. */
  readonly isModule: boolean;
  /** Its path as messages show it. */
  readonly name: string;
  readonly isTypeScript: boolean;
  /** It is CommonJS that was compiled from an ES module. */
  readonly hasEsModuleMark: boolean;
  /** For CommonJS: a place where it may set exports that only running it would show. */
  readonly dynamicExportsAt: Position | undefined;
  /** The modules that it imports or requires, other than by `import type`. */
  readonly specifiers: string[];
  /** Whether a variable is assigned after its declaration. The first call walks the whole file. */
  isReassigned(symbol: SourceSymbol): boolean;
  /** The class that `this` means at a place, if that place is in a static member. */
  classOfStaticThis(span: Span): Class | undefined;
  at(span: Span): Position;
  /** The text of a node, on one line. */
  quote(span: Span): string;
  /** An `Unread` that points at a node of this file. */
  unread(reason: string, node: Span, cure?: string): Unread;
}

/** The names that a file, or a namespace in a file, declares and exports. */
export class LexicalScope {
  readonly locals = new Map<string, SourceSymbol>();
  /** A type and a value may be exported under one name by two statements. */
  readonly exports = new Map<string, Alias[]>();
  /** `export * from` */
  readonly starExports: Alias[] = [];
  /** `export =` or `module.exports =` */
  exportAssignment: Alias | undefined;

  /** The id of each symbol is `prefix` and its name. */
  constructor(
    readonly file: SourceFile,
    readonly prefix: string,
    readonly parent?: LexicalScope,
  ) {}

  symbol(name: string): SourceSymbol {
    return once(this.locals, name, () => ({ kind: 'symbol', id: this.prefix + name, name, declarations: [] }));
  }

  export(name: string, alias: Alias): void {
    append(this.exports, name, alias);
  }

  declares(name: string): boolean {
    return this.locals.has(name) || !!this.parent?.declares(name);
  }

  /** An id for a node that has no name, made from its position. */
  idAt({ start }: Span): string {
    return `${this.file.path}@${start}`;
  }
}

function hasMeaning({ type }: Node, symbol: SourceSymbol, meaning: Meaning): boolean {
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
      return meaning === 'namespace' || (meaning === 'value' && holdsValues(symbol.namespace!));
    default:
      return meaning === 'value';
  }
}

/** A namespace that holds only types does not exist at run time. */
const holdsValues = ({ locals, exports }: LexicalScope): boolean =>
  exports.size > locals.size || [...locals.values()].some((it) => it.alias || isDeclared(it, 'value'));

export const isDeclared = (symbol: SourceSymbol, meaning: Meaning): boolean =>
  symbol.declarations.some((it) => hasMeaning(it.node, symbol, meaning));

export const declarationsOf = (symbol: SourceSymbol, meaning: Meaning): ScopedNode[] =>
  symbol.declarations.filter((it) => hasMeaning(it.node, symbol, meaning));
