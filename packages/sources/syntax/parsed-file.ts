import type { Class, Node, ParserOptions, Program, Span } from 'oxc-parser';
import type { Unread } from '../../model/declared.js';
import { SourceText, type Position } from '../../model/position.js';
import { isDeclaration, isTypeScript } from '../../project/file-kinds.js';
import { display } from '../../project/paths.js';
import { AssignmentReader, markReassignments } from './assignments.js';
import { isClass, nameOf, requiredBy, walk } from './nodes.js';
import type { Parse } from './parser.js';
import { LexicalScope, type SourceSymbol, type SourceFile } from './lexical-scope.js';
import { readStatements } from './statements.js';

const isModuleSyntax = (node: Node): boolean => /^(Import|Export|TSExportAssignment|TSImportEquals)/.test(node.type);

function parserOptionsFor(path: string): ParserOptions {
  if (!isTypeScript(path)) return { lang: 'jsx', sourceType: 'unambiguous', preserveParens: false };
  const lang = path.endsWith('.tsx') ? 'tsx' : 'ts';
  return { lang: isDeclaration(path) ? 'dts' : lang, sourceType: 'module', preserveParens: false };
}

/** One parsed file. Nothing in it depends on another file, so it can be reused until its text changes. */
export class ParsedFile implements SourceFile {
  readonly name: string;
  readonly scope: LexicalScope;
  readonly syntaxError: Unread | undefined;
  readonly isModule: boolean;
  readonly isTypeScript: boolean;
  readonly hasEsModuleMark: boolean;
  readonly #lines: SourceText;
  readonly #program: Program;
  readonly #assignments: AssignmentReader;
  #globals: LexicalScope | undefined;
  #dynamicExport: { at: Position | undefined } | undefined;
  #areReassignmentsMarked = false;

  constructor(
    readonly path: string,
    readonly text: string,
    parse: Parse,
  ) {
    const { program, errors } = parse(path, text, parserOptionsFor(path));
    this.name = display(path);
    this.#lines = new SourceText(this.name, text);
    this.isTypeScript = isTypeScript(path);
    this.#program = program;
    this.isModule = program.body.some(isModuleSyntax);
    const scope = (this.scope = new LexicalScope(this, `${path}#`));
    readStatements(program.body, { scope, shared: scope, ambient: this.isModule && isDeclaration(path) });
    const assignments = (this.#assignments = new AssignmentReader(scope));
    for (const statement of program.body) assignments.read(statement);
    this.hasEsModuleMark = assignments.hasEsModuleMark;
    // The parser gives no statements after a serious error. A small one, such as a misplaced modifier, does no harm here.
    const [error] = program.body.length ? [] : errors;
    if (error) {
      const at = this.at(error.labels[0] ?? program);
      this.syntaxError = { kind: 'unread', reason: `${this.name} does not parse: ${error.message}`, at };
    }
  }

  get globals(): LexicalScope {
    if (this.#globals) return this.#globals;
    const { body } = this.#program;
    const blocks = body.flatMap((it) => (it.type === 'TSModuleDeclaration' && it.global ? (it.body?.body ?? []) : []));
    // The names within a script must lead to the merged globals, and not to this file's part of them.
    const scope = this.isModule ? this.scope : new LexicalScope(this, `${this.path}#`);
    this.#globals = new LexicalScope(this, '#');
    readStatements(this.isModule ? blocks : body, { scope, shared: this.#globals, ambient: true });
    return this.#globals;
  }

  get dynamicExportsAt(): Position | undefined {
    if (!this.#dynamicExport) {
      const node = this.isModule ? undefined : this.#assignments.findDynamicExport(this.#program);
      this.#dynamicExport = { at: node && this.at(node) };
    }
    return this.#dynamicExport.at;
  }

  get specifiers(): string[] {
    const found: string[] = [];
    walk(this.#program, (node) => {
      const erased =
        ('importKind' in node && node.importKind === 'type') || ('exportKind' in node && node.exportKind === 'type');
      const from = 'source' in node ? node.source : undefined;
      const source = node.type === 'TSExternalModuleReference' ? node.expression : from;
      const specifier = source?.type === 'Literal' && node.type !== 'TSImportType' ? nameOf(source) : requiredBy(node);
      if (specifier !== undefined && !erased) found.push(specifier);
      return true;
    });
    return found;
  }

  isReassigned(symbol: SourceSymbol): boolean {
    if (!this.#areReassignmentsMarked) markReassignments(this.#program, this.scope);
    this.#areReassignmentsMarked = true;
    return !!symbol.reassigned;
  }

  classOfStaticThis({ start, end }: Span): Class | undefined {
    let holder: Class | undefined;
    walk(this.#program, (node) => {
      const isAround = (it: Span): boolean => it.start <= start && end <= it.end;
      if (isClass(node) && isAround(node)) {
        holder = node.body.body.some((it) => isAround(it) && 'static' in it && it.static) ? node : undefined;
      }
      return isAround(node);
    });
    return holder;
  }

  at({ start, end }: Span): Position {
    return this.#lines.at(start, end);
  }

  quote({ start, end }: Span): string {
    return this.text.slice(start, end).replace(/\s+/g, ' ');
  }

  unread(reason: string, node: Span, cure?: string): Unread {
    return { kind: 'unread', reason, cure, at: this.at(node) };
  }
}
