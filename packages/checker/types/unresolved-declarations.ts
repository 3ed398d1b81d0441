import type ts from 'typescript';
import type { Diagnostic } from './compiler-diagnostics.js';

/** Our own diagnostic code, for a line that depends on an unresolved type. The diagnostic's text is the type's name. */
export const UNRESOLVED = -1;

/**
 * Uses the compiler API to find the unresolved types that the proof's own queries cannot see: an interface silently
 * drops an unresolved base, and before TypeScript 6 `Missing | undefined` may become a plain `any`.
 */
export function findUnresolvedDeclarations(
  api: typeof ts,
  checker: ts.TypeChecker,
  proof: ts.SourceFile,
): Diagnostic[] {
  const isAny = (type: ts.Type | undefined): boolean => !!type && !!(type.flags & api.TypeFlags.Any);
  const isCall = (node: ts.Node): node is ts.CallExpression | ts.NewExpression =>
    api.isCallExpression(node) || api.isNewExpression(node);

  function unresolvedIn(node: ts.Node, seen = new Set<ts.Node>()): string | undefined {
    if (seen.has(node)) return undefined;
    seen.add(node);
    if (api.isTypeReferenceNode(node) && isAny(checker.getTypeFromTypeNode(node))) {
      let symbol = checker.getSymbolAtLocation(node.typeName);
      if (symbol && symbol.flags & api.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
      const declaration = symbol?.declarations?.[0];
      if (!declaration) return node.typeName.getText();
      const within = api.isTypeAliasDeclaration(declaration) && unresolvedIn(declaration.type, seen);
      if (within) return within;
    }
    return api.forEachChild(node, (child) => unresolvedIn(child, seen));
  }

  /** The parameter or property that a value goes to. */
  function targetSymbolOf(value: ts.Node): ts.Symbol | undefined {
    const { parent } = value;
    if (api.isArrayLiteralExpression(parent)) return targetSymbolOf(parent);
    if (api.isBinaryExpression(parent)) return checker.getSymbolAtLocation(parent.left);
    if (api.isPropertyAssignment(parent)) {
      const object = checker.getContextualType(parent.parent)?.getNonNullableType();
      return object?.getProperty((parent.name as ts.Identifier).text ?? '');
    }
    if (!isCall(parent)) return undefined;
    const parameters = checker.getResolvedSignature(parent)?.parameters ?? [];
    return parameters[parent.arguments!.indexOf(value as ts.Expression)] ?? parameters.at(-1);
  }

  function valuesIn(node: ts.Node): readonly ts.Expression[] {
    if (isCall(node)) return node.arguments ?? [];
    if (api.isArrayLiteralExpression(node)) return node.elements;
    if (api.isBinaryExpression(node)) return [node.right];
    return api.isPropertyAssignment(node) ? [node.initializer] : [];
  }

  function unresolvedOf(declaration: ts.Declaration | undefined): string | undefined {
    const type = declaration && ((declaration as ts.HasType).type ?? api.getJSDocType(declaration));
    return type && unresolvedIn(type);
  }

  function unresolvedBase({ symbol }: ts.Type, seen = new Set<ts.Symbol>()): string | undefined {
    if (!symbol || seen.has(symbol)) return undefined;
    seen.add(symbol);
    const clauses = symbol.declarations?.filter(api.isInterfaceDeclaration).flatMap((it) => it.heritageClauses ?? []);
    for (const base of clauses?.flatMap(({ types }) => types) ?? []) {
      const type = checker.getTypeAtLocation(base);
      const found = isAny(type) ? base.expression.getText() : unresolvedBase(type, seen);
      if (found) return found;
    }
    return undefined;
  }

  function unresolvedAt(value: ts.Expression): string | undefined {
    const wanted = checker.getContextualType(value)?.getNonNullableType();
    if (isAny(wanted)) return unresolvedOf(targetSymbolOf(value)?.valueDeclaration);
    const base = wanted && unresolvedBase(wanted);
    return base && checker.getTypeAtLocation(value) !== wanted ? base : undefined;
  }

  const found: Diagnostic[] = [];
  function add(node: ts.Node, text: string | undefined): void {
    if (!text) return;
    found.push({ line: proof.getLineAndCharacterOfPosition(node.getStart()).line + 1, code: UNRESOLVED, text });
  }

  function visit(node: ts.Node): void {
    if (api.isTypeNode(node)) return;
    for (const value of valuesIn(node)) add(value, unresolvedAt(value));
    if (api.isCallExpression(node) && api.isExpressionStatement(node.parent)) {
      const signature = checker.getResolvedSignature(node);
      const result = signature && checker.getAwaitedType(signature.getReturnType());
      if (isAny(result)) add(node, unresolvedOf(signature!.declaration));
    }
    api.forEachChild(node, visit);
  }

  visit(proof);
  return found;
}
