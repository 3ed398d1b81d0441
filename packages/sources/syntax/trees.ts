import type { ParserOptions, Program } from 'oxc-parser';
import { isDeclaration, isTypeScript } from '../../project/file-kinds.js';
import type { Parse, Syntax } from './parser.js';

/** A file, and what it holds now. */
export interface FileText {
  path: string;
  text: string;
}

export interface Tree {
  file: FileText;
  errors: Syntax['errors'];
  /** It may be an outline. */
  program: Program;
  /** The same with nothing left out. For an outline, the first call parses the text again. */
  whole(): Program;
}

function languageOf(path: string): ParserOptions['lang'] {
  if (isDeclaration(path)) return 'dts';
  if (path.endsWith('.tsx')) return 'tsx';
  return isTypeScript(path) ? 'ts' : 'jsx';
}

function syntaxOf({ path, text }: FileText, parse: Parse): Syntax {
  const sourceType = isTypeScript(path) ? 'module' : 'unambiguous';
  return parse(path, text, { lang: languageOf(path), sourceType, preserveParens: false });
}

function treeOf(file: FileText, syntax: Syntax, parse: Parse, inFull: boolean): Tree {
  let known = inFull || !isTypeScript(file.path) ? syntax.tree() : undefined;
  const whole = (): Program => (known ??= syntaxOf(file, parse).tree());
  return { file, errors: syntax.errors, program: known ?? syntax.tree(whole), whole };
}

/** Parses all the files, and then decodes them all. `inFull` says that the members of their classes will be wanted. */
export function treesOf(files: readonly FileText[], parse: Parse, inFull: boolean): Tree[] {
  const parsed = files.map((it) => syntaxOf(it, parse));
  return files.map((it, index) => treeOf(it, parsed[index]!, parse, inFull));
}
