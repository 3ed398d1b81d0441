import type { ExportDefaultDeclaration, ExportNamedDeclaration, ImportDeclaration, Node } from 'oxc-parser';
import { nameOf, pathOf, type NodeOf } from './nodes.js';
import { destructured } from './patterns.js';
import { ALL, Scope, WHOLE, type Link, type Own, type Written } from './scope.js';

/** Fills a scope with what its statements declare, import and export. */

/** Where declarations go. The blocks of a namespace each have their own `scope`, and share what they export. */
interface Block {
  scope: Scope;
  shared: Scope;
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
    else if (node.type === 'TSExportAssignment') shared.whole = { node: node.expression, scope };
    else if (node.type === 'ExportAllDeclaration') {
      const from = { specifier: node.source.value, name: ALL };
      const link = { node: node.source, scope, from, typeOnly: node.exportKind === 'type' };
      if (node.exported) shared.export(nameOf(node.exported)!, link);
      else shared.stars.push(link);
    } else declare(node, block, exportsAll && node.type !== 'TSImportEqualsDeclaration');
  }
}

function readImport({ specifiers, source, importKind }: ImportDeclaration, scope: Scope): void {
  for (const node of specifiers) {
    const named = node.type === 'ImportSpecifier';
    const unnamed = node.type === 'ImportDefaultSpecifier' ? 'default' : ALL;
    const name = named ? nameOf(node.imported)! : unnamed;
    const typeOnly = importKind === 'type' || (named && node.importKind === 'type');
    scope.own(node.local.name).link = { node, scope, from: { specifier: source.value, name }, typeOnly };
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
  scope.own(name).declarations.push({ node: declaration, scope });
  shared.export('default', { node: { type: 'Identifier', name, start, end }, scope });
}

function declare(node: Node, block: Block, exported: boolean): void {
  const { scope, shared } = block;
  const add = (id: NodeOf<'Identifier'>, declaration: Node | undefined, link?: Link): void => {
    const own = (exported ? shared : scope).own(id.name);
    if (declaration) own.declarations.push({ node: declaration, scope });
    if (link) own.link = link;
    if (node.type === 'VariableDeclaration' && node.kind !== 'const') own.variable = true;
    // `declare` in a source promises what the file itself does not make.
    const typeOnly = 'declare' in node && node.declare && !block.ambient;
    if (exported) shared.export(id.name, { node: id, scope, inPlace: true, typeOnly });
  };
  switch (node.type) {
    case 'VariableDeclaration':
      for (const it of node.declarations) {
        if (it.id.type === 'Identifier') add(it.id, it);
        else for (const [id, link] of destructured(it, scope)) add(id, link ? undefined : id, link);
      }
      return;
    case 'TSImportEqualsDeclaration': {
      const target = node.moduleReference;
      const external = target.type === 'TSExternalModuleReference';
      const from = external ? { specifier: target.expression.value, name: WHOLE } : undefined;
      return add(node.id, undefined, { node: target, scope, from, typeOnly: node.importKind === 'type' });
    }
    case 'TSModuleDeclaration': {
      // `declare module 'x'` and `declare global` add to what is declared elsewhere.
      const path = node.global ? undefined : pathOf(node.id);
      if (!path) return;
      const [name, ...nested] = path as [string, ...string[]];
      add({ type: 'Identifier', name, start: node.id.start, end: node.id.end }, node);
      return readNamespace(node, name, nested, block, exported);
    }
    case 'TSEnumDeclaration': {
      add(node.id, node);
      const inner = innerOf((exported ? shared : scope).own(node.id.name), scope);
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

const innerOf = (own: Own, outer: Scope): Scope => (own.inner ??= new Scope(outer.file, `${own.id}.`, outer));

/** Declares and exports a name that has no statement of its own. */
function addExported(shared: Scope, name: string, declaration: Written): void {
  const { node, scope } = declaration;
  shared.own(name).declarations.push(declaration);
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
  const own = (exported ? outer.shared : outer.scope).own(name);
  const { file } = outer.scope;
  const shared = innerOf(own, outer.scope);
  const scope = new Scope(file, `${own.id}@${node.start}.`, shared);
  const block = { scope, shared, ambient: outer.ambient || node.declare };
  const [next, ...rest] = nested;
  if (next === undefined) return readStatements(node.body?.body ?? [], block);
  addExported(shared, next, { node, scope });
  readNamespace(node, next, rest, block, true);
}
