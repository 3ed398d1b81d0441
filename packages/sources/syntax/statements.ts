import type { ExportDefaultDeclaration, ExportNamedDeclaration, ImportDeclaration, Node } from 'oxc-parser';
import { nameOf, pathOf, type NodeOf } from './nodes.js';
import { destructured } from './patterns.js';
import {
  NAMESPACE_IMPORT,
  LexicalScope,
  REQUIRE_IMPORT,
  type Alias,
  type SourceSymbol,
  type ScopedNode,
} from './lexical-scope.js';

/** Fills a scope with what its statements declare, import and export. */

/**
 * Where a list of statements puts its names: exported ones in `shared`, and the rest in `scope`. The two differ in a
 * namespace, whose blocks share only what they export.
 */
interface Block {
  scope: LexicalScope;
  shared: LexicalScope;
  /** It is in a declaration file, or under `declare`. */
  ambient: boolean;
}

const listsExports = (node: Node): boolean =>
  node.type === 'TSExportAssignment' ||
  node.type === 'ExportAllDeclaration' ||
  (node.type === 'ExportNamedDeclaration' && !node.declaration) ||
  (node.type === 'ExportDefaultDeclaration' && !node.declaration.type.match(/Declar/));

export function readStatements(statements: readonly Node[], block: Block): void {
  const { scope, shared } = block;
  // An ambient block exports all that it declares, unless it has a list of exports.
  const exportsAll = block.ambient && !statements.some(listsExports);
  for (const node of statements) {
    if (node.type === 'ImportDeclaration') readImport(node, scope);
    else if (node.type === 'ExportNamedDeclaration') readNamed(node, block);
    else if (node.type === 'ExportDefaultDeclaration') readDefault(node, block);
    else if (node.type === 'TSExportAssignment') shared.exportAssignment = { node: node.expression, scope };
    else if (node.type === 'ExportAllDeclaration') {
      const from = { specifier: node.source.value, name: NAMESPACE_IMPORT };
      const alias = { node: node.source, scope, from, typeOnly: node.exportKind === 'type' };
      if (node.exported) shared.export(nameOf(node.exported)!, alias);
      else shared.starExports.push(alias);
    } else declare(node, block, exportsAll && node.type !== 'TSImportEqualsDeclaration');
  }
}

function readImport({ specifiers, source, importKind }: ImportDeclaration, scope: LexicalScope): void {
  for (const node of specifiers) {
    const named = node.type === 'ImportSpecifier';
    const unnamed = node.type === 'ImportDefaultSpecifier' ? 'default' : NAMESPACE_IMPORT;
    const name = named ? nameOf(node.imported)! : unnamed;
    const typeOnly = importKind === 'type' || (named && node.importKind === 'type');
    scope.symbol(node.local.name).alias = { node, scope, from: { specifier: source.value, name }, typeOnly };
  }
}

function readNamed({ declaration, specifiers, source, exportKind }: ExportNamedDeclaration, block: Block): void {
  if (declaration) declare(declaration, block, true);
  for (const it of specifiers) {
    const from = source ? { specifier: source.value, name: nameOf(it.local)! } : undefined;
    const typeOnly = exportKind === 'type' || it.exportKind === 'type';
    block.shared.export(nameOf(it.exported)!, { node: it.local, scope: block.scope, from, typeOnly });
  }
}

function readDefault({ declaration }: ExportDefaultDeclaration, { scope, shared }: Block): void {
  if (!/Declar/.test(declaration.type)) return shared.export('default', { node: declaration, scope });
  const { start, end } = declaration;
  const name = nameOf((declaration as NodeOf<'ClassDeclaration'>).id) ?? 'default';
  scope.symbol(name).declarations.push({ node: declaration, scope });
  shared.export('default', { node: { type: 'Identifier', name, start, end }, scope });
}

function declare(node: Node, block: Block, exported: boolean): void {
  const { scope, shared } = block;
  const add = (id: NodeOf<'Identifier'>, declaration: Node | undefined, alias?: Alias): void => {
    const symbol = (exported ? shared : scope).symbol(id.name);
    if (declaration) symbol.declarations.push({ node: declaration, scope });
    if (alias) symbol.alias = alias;
    if (node.type === 'VariableDeclaration' && node.kind !== 'const') symbol.variable = true;
    // What a source only declares with `declare` does not exist in its output.
    const typeOnly = 'declare' in node && node.declare && !block.ambient;
    if (exported) shared.export(id.name, { node: id, scope, inPlace: true, typeOnly });
  };
  switch (node.type) {
    case 'VariableDeclaration':
      for (const it of node.declarations) {
        if (it.id.type === 'Identifier') add(it.id, it);
        else for (const [id, alias] of destructured(it, scope)) add(id, alias ? undefined : id, alias);
      }
      return;
    case 'TSImportEqualsDeclaration': {
      const target = node.moduleReference;
      const external = target.type === 'TSExternalModuleReference';
      const from = external ? { specifier: target.expression.value, name: REQUIRE_IMPORT } : undefined;
      return add(node.id, undefined, { node: target, scope, from, typeOnly: node.importKind === 'type' });
    }
    case 'TSModuleDeclaration': {
      // `declare module 'x'` is not read. `declare global` is read apart, by `ParsedFile.globals`.
      const path = node.global ? undefined : pathOf(node.id);
      if (!path) return;
      const [name, ...nested] = path as [string, ...string[]];
      add({ type: 'Identifier', name, start: node.id.start, end: node.id.end }, node);
      return readNamespace(node, name, nested, block, exported);
    }
    case 'TSEnumDeclaration': {
      add(node.id, node);
      const inner = innerOf((exported ? shared : scope).symbol(node.id.name), scope);
      for (const it of node.body.members) addExported(inner, nameOf(it.id) ?? '', { node: it, scope: inner });
      return;
    }
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'ClassDeclaration':
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      if (node.id) add(node.id, node);
  }
}

const innerOf = (symbol: SourceSymbol, outer: LexicalScope): LexicalScope =>
  (symbol.namespace ??= new LexicalScope(outer.file, `${symbol.id}.`, outer));

/** Declares and exports a name that has no statement of its own. */
function addExported(shared: LexicalScope, name: string, declaration: ScopedNode): void {
  const { node, scope } = declaration;
  shared.symbol(name).declarations.push(declaration);
  shared.export(name, { node: { type: 'Identifier', name, start: node.start, end: node.end }, scope });
}

/** `namespace a.b { }` is `b`, exported from within `a`. */
function readNamespace(
  node: NodeOf<'TSModuleDeclaration'>,
  name: string,
  nested: string[],
  outer: Block,
  exported: boolean,
): void {
  const symbol = (exported ? outer.shared : outer.scope).symbol(name);
  const { file } = outer.scope;
  const shared = innerOf(symbol, outer.scope);
  const scope = new LexicalScope(file, `${symbol.id}@${node.start}.`, shared);
  const block = { scope, shared, ambient: outer.ambient || node.declare };
  const [next, ...rest] = nested;
  if (next === undefined) return readStatements(node.body?.body ?? [], block);
  addExported(shared, next, { node, scope });
  readNamespace(node, next, rest, block, true);
}
