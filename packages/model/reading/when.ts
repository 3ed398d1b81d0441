import { fail } from '../../runtime/problem.js';
import type { When } from '../definitions.js';
import type { Tree } from '../tree.js';
import { showText } from '../values.js';
import { isEmpty, readText } from './tree-readers.js';
import { refuseNearMiss } from './stray-characters.js';
import { parseTemplate } from './template.js';

const HINT =
  "Write '${KEY}' to bind the token if KEY is set and not empty, or '${bool:KEY}' if it is true. " +
  'To choose by the value of a variable, use select.';

/** Reads the key `when`. An empty one gives null, which cancels the `when` of a weaker layer. */
export function readWhen(tree: Tree): When | null {
  if (isEmpty(tree)) return null;
  const written = readText(tree, 'when', 'one variable', HINT);
  refuseNearMiss(written, 'when', tree.at);
  const refuse = (fault: string): never => fail('invalid-value', `when ${fault}`, tree.at, { hint: HINT });

  const variable = parseTemplate(written, tree.at);
  if (variable.kind !== 'variable') return refuse('must be one variable, and nothing else');
  if (variable.type !== 'text' && variable.type !== 'bool') refuse(`cannot read a variable as ${variable.type}`);
  if (variable.why !== undefined) refuse('cannot require its variable, since the token is off without it');
  if (variable.nested) refuse('cannot have a variable in its default');

  const off = variable.type === 'bool' ? 'false' : '';
  const fallback = variable.fallback?.toLowerCase() || off;
  if (variable.type === 'text' && fallback) refuse('would always be on with this default');
  const text = showText({ ...variable, fallback: fallback === off ? undefined : fallback });
  return { kind: 'when', variable: { ...variable, fallback }, text };
}
