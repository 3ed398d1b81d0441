import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  Lexer,
  Parser,
  type CST,
  type Document,
  type ParsedNode,
  type Scalar,
} from 'yaml';
import { DOCUMENT_DEPTH, tooDeep } from '../../../model/limits.js';
import type { SourceText } from '../../../model/position.js';
import type { Tree } from '../../../model/tree.js';
import { fail, failOn } from '../../../runtime/problem.js';
import { COST, MemoryBudget } from '../memory-budget.js';
import { emptyValueWarning, keyWithoutColonWarning, quotedPathWarning, unquotedWarning } from '../scalar-warnings.js';
import { syntaxProblems } from './yaml-errors.js';
import { YamlTree, type Span } from './yaml-tree.js';

/** The tool yq writes this tag before each `<<`. */
const MERGE_TAG = 'tag:yaml.org,2002:merge';

/** Watches depth and size while parsing, since composing would overflow the stack or the heap. */
function* tokens(source: SourceText, budget: MemoryBudget): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(source.text)) {
    yield* parser.next(lexeme);
    const here = source.at(parser.offset - 1);
    if (parser.stack.length > DOCUMENT_DEPTH) tooDeep(here);
    budget.requireFree(++count * COST.token, here);
  }
  yield* parser.end();
}

const spanOf = ({ range: [start, end], anchor }: ParsedNode): Span => ({ start, end, anchor });

function warningOf({ range: [start, end], type, anchor, tag }: Scalar.Parsed, text: string): string | undefined {
  if (start === end) return tag ? undefined : emptyValueWarning(text.slice(end, end + 200), anchor);
  return type === 'PLAIN' ? unquotedWarning(text.slice(start, end)) : quotedPathWarning(text.slice(start, end));
}

function feed(node: ParsedNode, source: SourceText, tree: YamlTree): void {
  const span = spanOf(node);
  if (isAlias(node)) return tree.alias(node.source, source.at(span.start, span.end));
  if (isScalar(node)) {
    const merges = node.source === '<<' && (node.tag ? node.tag === MERGE_TAG : node.type === 'PLAIN');
    return tree.scalar(
      { value: node.value, written: node.source, warning: warningOf(node, source.text) },
      span,
      merges,
    );
  }
  tree.open(isMap(node) ? 'map' : 'list', node.anchor);
  if (!isMap(node)) for (const item of node.items) feed(item, source, tree);
  else {
    for (const { key, value } of node.items) {
      feed(key, source, tree);
      if (value) feed(value, source, tree);
      else {
        const warning = isScalar(key) ? keyWithoutColonWarning(key.source) : undefined;
        tree.scalar({ value: null, warning }, { ...spanOf(key), anchor: undefined }, false);
      }
    }
  }
  tree.close(span);
}

function documentsOf(source: SourceText, budget: MemoryBudget): Document.Parsed[] {
  // Repeated keys are found later, in linear time. This library's own check is quadratic.
  const composer = new Composer({
    uniqueKeys: false,
    merge: false,
    schema: 'core',
    resolveKnownTags: false,
    customTags: [{ tag: MERGE_TAG, resolve: (text: string) => text }],
  });
  return [...composer.compose(tokens(source, budget), true, source.text.length)];
}

function treeOf({ contents }: Document.Parsed, source: SourceText, budget: MemoryBudget): Tree {
  const tree = new YamlTree(source, budget);
  if (contents) feed(contents, source, tree);
  return tree.root;
}

/** Reads any one YAML document, or says what is wrong with it. */
export function parseFully(source: SourceText, budget: MemoryBudget): Tree {
  const [document, ...others] = documentsOf(source, budget);
  failOn(syntaxProblems(document!, source));
  const second = others.find(({ contents }) => contents && !(isScalar(contents) && contents.value === null));
  if (second) {
    const hint = 'Put each environment in an overlay of its own.';
    fail('syntax', 'the file holds more than one YAML document', source.at(second.range[0]), { hint });
  }
  return treeOf(document!, source, budget);
}

/** As much of a document as can be parsed despite its syntax errors, for an editor. */
export function recover(source: SourceText): Tree {
  const budget = new MemoryBudget();
  return treeOf(documentsOf(source, budget)[0]!, source, budget);
}

/** The text with its comments blanked. The lexer goes on past any fault. */
export function withoutComments(text: string): string {
  let kept = '';
  let isScalarNext = false;
  for (const lexeme of new Lexer().lex(text)) {
    // The lexer adds control characters that are not in the text. \x1F announces a scalar.
    if (text.startsWith(lexeme, kept.length))
      kept += lexeme[0] === '#' && !isScalarNext ? ' '.repeat(lexeme.length) : lexeme;
    isScalarNext = lexeme === '\x1F';
  }
  return kept + text.slice(kept.length);
}
