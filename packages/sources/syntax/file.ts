import type { Class, Node, Program, Span } from 'oxc-parser';
import type { Unread } from '../../model/declared.js';
import { SourceText, type Position } from '../../model/position.js';
import { isDeclaration, isTypeScript } from '../../project/file-kinds.js';
import { display } from '../../project/paths.js';
import { Assignments, markChanges } from './assignments.js';
import { isClass, nameOf, requiredBy, walk } from './nodes.js';
import { Scope, type Own, type SourceFile } from './scope.js';
import { readStatements } from './statements.js';
import type { Tree } from './trees.js';

const isModuleSyntax = (node: Node): boolean => /^(Import|Export|TSExportAssignment|TSImportEquals)/.test(node.type);

/** One parsed file. Nothing in it depends on another file, so it serves for as long as its text stays the same. */
export class ParsedFile implements SourceFile {
  readonly path: string;
  readonly text: string;
  readonly scope: Scope;
  readonly fault: Unread | undefined;
  readonly isModule: boolean;
  readonly typed: boolean;
  readonly compiled: boolean;
  /** Of an outline, only what the scope points to is kept. The few questions that need more ask this. */
  readonly #whole: () => Program;
  /** Of a file that is no module, whose exports may be set anywhere. */
  readonly #script: { program: Program; assignments: Assignments } | undefined;
  #name: string | undefined;
  #lines: SourceText | undefined;
  #doubt: { at: Position | undefined } | undefined;
  #changesMarked = false;

  constructor({ file: { path, text }, program, errors, whole }: Tree) {
    this.path = path;
    this.text = text;
    this.typed = isTypeScript(path);
    this.#whole = whole;
    this.isModule = program.body.some(isModuleSyntax);
    const scope = (this.scope = new Scope(this, `${path}#`));
    readStatements(program.body, { scope, shared: scope, ambient: this.isModule && isDeclaration(path) });
    const assignments = new Assignments(scope);
    for (const statement of program.body) assignments.read(statement);
    this.compiled = assignments.compiled;
    this.#script = this.isModule ? undefined : { program, assignments };
    // The parser carries on only past errors that leave the structure beyond doubt, such as a misplaced modifier.
    const [error] = program.body.length ? [] : errors;
    if (error) {
      const at = this.at(error.labels[0] ?? program);
      this.fault = { kind: 'unread', reason: `${this.name} does not parse: ${error.message}`, at };
    }
  }

  get name(): string {
    return (this.#name ??= display(this.path));
  }

  get doubt(): Position | undefined {
    if (!this.#doubt) {
      const node = this.#script?.assignments.doubt(this.#script.program);
      this.#doubt = { at: node && this.at(node) };
    }
    return this.#doubt.at;
  }

  get specifiers(): string[] {
    const found: string[] = [];
    walk(this.#whole(), (node) => {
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

  changes(own: Own): boolean {
    if (!this.#changesMarked) markChanges(this.#whole(), this.scope);
    this.#changesMarked = true;
    return !!own.changes;
  }

  staticHolder({ start, end }: Span): Class | undefined {
    let holder: Class | undefined;
    walk(this.#whole(), (node) => {
      const isAround = (it: Span): boolean => it.start <= start && end <= it.end;
      if (isClass(node) && isAround(node)) {
        holder = node.body.body.some((it) => isAround(it) && 'static' in it && it.static) ? node : undefined;
      }
      return isAround(node);
    });
    return holder;
  }

  at({ start, end }: Span): Position {
    return (this.#lines ??= new SourceText(this.name, this.text)).at(start, end);
  }

  quote({ start, end }: Span): string {
    return this.text.slice(start, end).replace(/\s+/g, ' ');
  }

  unread(reason: string, node: Span, cure?: string): Unread {
    return { kind: 'unread', reason, cure, at: this.at(node) };
  }
}
