import { fail } from '../../runtime/problem.js';
import type { Name } from '../definitions.js';
import { brief } from './tree-readers.js';
import { isForbiddenMember } from '../keys.js';
import { refuseControls, refuseNearMiss } from './stray-characters.js';
import type { Position } from '../position.js';

/** What no package name has: spaces, a leading dot, or the punctuation of code, as in `new Horse()` and `farm.Horse;`. */
const NO_PACKAGE = /\s|^\.|^[^/]*[;,()]/;
const MAX_LENGTH = 1024;

export const isMember = (text: string): boolean => /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);

/** Whether a text can stand between the dots of a dotted name, or of a path of members. */
export const isSegment = (text: string): boolean => /^[\p{L}\p{M}\p{N}_$-]+$/u.test(text);

/** Whether a module is named by a path, as opposed to a package. */
export const isPath = (module: string): boolean => /^(\.\.?(\/|$)|\/|[a-z]:\/|file:)/i.test(module);

/** Modules that only their host can find, such as `bun:sqlite`. Other schemes are URLs, or mistakes. */
const HOST_SCHEME = /(?:bun|cloudflare|workerd|npm|jsr|virtual|astro):(?!\/\/)./.source;

/** Patterns for text that is not a name, each with a description and a hint. */
const notNames: [RegExp, string, string][] = [
  [/\$\{/, 'holds a variable', 'Variables are not expanded in names. Use select and cases, or for data the key value.'],
  [
    /^@[^/]*$|^@import\(/,
    'is a reference, not a name',
    'For another token, use the key alias. For an @import or a member, use the key value.',
  ],
  [
    new RegExp(`^(?!node:|file:|${HOST_SCHEME})[a-z][a-z+.-]+:`, 'i'),
    'is a URL',
    'Name a file, a package, or a module of the host such as node:events. For data, use the key value.',
  ],
];

/** Splits a name into its module and members. It touches no file. */
export function parseName(written: string, roots: readonly string[], at: Position): Name {
  const text = written.trim();
  const example = 'Name a class like ./actors#Horse, pg#Pool or farm.actors.Horse.';
  if (!text) fail('invalid-value', 'the name is empty', at, { hint: example });
  if (text.length > MAX_LENGTH) fail('invalid-value', 'the name is too long', at, { hint: example });
  const shown = brief(text);
  refuseNearMiss(text, `the name ${shown}`, at);
  refuseControls(text, `the name ${shown}`, at);
  for (const [pattern, fault, hint] of notNames) {
    if (pattern.test(text)) fail('invalid-value', `the name ${shown} ${fault}`, at, { hint });
  }

  const path = text.replaceAll('\\', '/');
  const hash = path.lastIndexOf('#');
  // A # may also open a subpath import, or stand in the name of a folder.
  const split = hash > 0 && !path.includes('/', hash);
  const dotted = !split && !path.includes('/') && path.split('.').every(isSegment);
  const head = split ? path.slice(0, hash) : path;
  const module = dotted ? undefined : head;
  const chain = split ? path.slice(hash + 1) : path;
  const members = dotted || split ? chain.normalize().split('.') : [];

  if ((split && !members.every(isMember)) || (module !== undefined && !isPath(module) && NO_PACKAGE.test(module))) {
    fail('invalid-value', `${shown} is not the name of a class`, at, { hint: example });
  }
  const forbidden = members.join('$').split('$').find(isForbiddenMember);
  if (forbidden) {
    fail('not-allowed', `the name ${shown} goes through ${forbidden}`, at, {
      hint: 'A name may go through exports, namespaces and static members only.',
    });
  }
  return { text, module, members, roots, at };
}
