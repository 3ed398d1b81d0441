import type { Class, Node, Span } from 'oxc-parser';
import type { Unread } from '../../model/declared.js';
import { append } from '../../model/groups.js';
import type { Position } from '../../model/position.js';

/** What the statements of one file say, before any import is followed. It is kept as long as the file's text is. */

/** One identifier may name a type, a value and a namespace of types, and each may come from another place. */
export type Meaning = 'type' | 'value' | 'namespace';

/** A piece of syntax, and the scope of the names in it. */
export interface ScopedNode<T = Node> {
  node: T;
  scope: LexicalScope;
}

/** `import * as all`, and `import whole = require()`. No export can have these names. */
export const NAMESPACE_IMPORT = '\0all';
export const REQUIRE_IMPORT = '\0whole';

/** A name that stands for something else: an import, an export, or `import A = B.C`. */
export interface Alias extends ScopedNode {
  /** The module that it is taken from, and the export. Without these, `node` is a name or an expression. */
  from?: { specifier: string; name: string } | undefined;
  /** It is the `export` before a declaration, so `node` is the name of that. */
  inPlace?: boolean;
  /** The compiler erases it. */
  typeOnly?: boolean | undefined;
}

/** All that one scope declares under one name. */
export interface SourceSymbol {
  kind: 'symbol';
  id: string;
  name: string;
  /** Several where they merge, as interfaces, overloads and namespaces do. */
  declarations: ScopedNode[];
  alias?: Alias;
  /** The variable or member that holds it, if it is an expression. */
  holder?: ScopedNode;
  /** What it exports as a namespace. */
  namespace?: LexicalScope;
  /** What `name.member = value` gives it. */
  assignedMembers?: Map<string, ScopedNode>;
  /** It is declared with `let` or `var`. */
  variable?: boolean;
  /** It is assigned again. Ask `SourceFile.changes`. */
  reassigned?: boolean;
  /** A call such as `Object.assign` that gives it members. */
  extendedBy?: ScopedNode;
  /** A call decorates it, as in compiled code. */
  decorated?: boolean;
}

/** A file, as the scopes in it and their readers know it. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly scope: LexicalScope;
  /** What it declares for the whole project: in `declare global`, or anywhere if it is no module. */
  readonly globals: LexicalScope;
  /** It does not parse. */
  readonly syntaxError: Unread | undefined;
  /** It has an `import` or an `export`. */
  readonly isModule: boolean;
  /** For messages. */
  readonly name: string;
  readonly isTypeScript: boolean;
  /** It is CommonJS that a compiler made of an ES module. */
  readonly hasEsModuleMark: boolean;
  /** Where it may set exports that only running it would show. */
  readonly dynamicExportsAt: Position | undefined;
  /** The modules that it imports or requires, other than by `import type`. */
  readonly specifiers: string[];
  /** Whether a variable is assigned after its declaration. This takes a walk through the whole file. */
  changes(symbol: SourceSymbol): boolean;
  /** The class in whose static member a node stands, if that is the nearest member around it. */
  classOfStaticThis(span: Span): Class | undefined;
  at(span: Span): Position;
  /** Its text there, on one line. */
  quote(span: Span): string;
  unread(reason: string, node: Span, cure?: string): Unread;
}

/** A file, or a namespace in one. */
export class LexicalScope {
  readonly locals = new Map<string, SourceSymbol>();
  /** A type and a value may be exported under one name by two statements. */
  readonly exports = new Map<string, Alias[]>();
  /** `export * from` */
  readonly starExports: Alias[] = [];
  /** `export =` or `module.exports =` */
  exportAssignment: Alias | undefined;

  /** `prefix` begins the id of all that it declares. */
  constructor(
    readonly file: SourceFile,
    readonly prefix: string,
    readonly parent?: LexicalScope,
  ) {}

  symbol(name: string): SourceSymbol {
    let symbol = this.locals.get(name);
    if (!symbol) this.locals.set(name, (symbol = { kind: 'symbol', id: this.prefix + name, name, declarations: [] }));
    return symbol;
  }

  export(name: string, alias: Alias): void {
    append(this.exports, name, alias);
  }

  declares(name: string): boolean {
    return this.locals.has(name) || !!this.parent?.declares(name);
  }

  /** An id for what has no name. */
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

/** A namespace of types alone is erased. */
const holdsValues = ({ locals, exports }: LexicalScope): boolean =>
  exports.size > locals.size || [...locals.values()].some((it) => it.alias || isDeclared(it, 'value'));

export const isDeclared = (symbol: SourceSymbol, meaning: Meaning): boolean =>
  symbol.declarations.some((it) => hasMeaning(it.node, symbol, meaning));

export const declarationsOf = (symbol: SourceSymbol, meaning: Meaning): ScopedNode[] =>
  symbol.declarations.filter((it) => hasMeaning(it.node, symbol, meaning));
