import { choices } from '../../runtime/nearest.js';
import { fail } from '../../runtime/problem.js';
import type { Import, Reference, Value } from '../definitions.js';
import { compose, isForbiddenMember, isToken, LONGEST_NAME } from '../keys.js';
import type { Position } from '../position.js';
import { foreignReference } from './foreign-text.js';
import { isMember, isSegment, parseName } from './names.js';
import { brief } from './tree-readers.js';
import { refuseNearMiss } from './stray-characters.js';
import { parseTemplate } from './template.js';

const KINDS = ['optional', 'all', 'lookup', 'later', 'promise', 'inScope', 'current', 'make', 'import'];

function parseMembers(path: string, text: string, at: Position): string[] {
  const members = compose(path).split('.');
  if (path.length > LONGEST_NAME || !members.every(isSegment)) {
    const hint =
      'Write @token#member or @token#member.member, with no brackets. To call a method, bind it as a factory.';
    fail('invalid-value', `${brief(text)} does not name a member of a service`, at, { hint });
  }
  const forbidden = members.find(isForbiddenMember);
  if (forbidden) {
    const hint = 'A reference may go through the data and methods of a service only.';
    fail('not-allowed', `${brief(text)} goes through ${forbidden}`, at, { hint });
  }
  return members;
}

function refuseReference(text: string, at: Position): never {
  refuseNearMiss(text, 'the reference', at);
  const forms = text.includes('/')
    ? 'For an export of a module or package, write @import(name#export).'
    : `Write @token, @token#member, or one of ${KINDS.map((kind) => `@${kind}`).join(', ')} with a name in brackets.`;
  const hint = foreignReference(text) ?? `${forms} For a literal @, write @@.`;
  return fail('invalid-value', 'text that begins with @ must be a reference', at, { hint });
}

/** Reads what stands in the brackets of `@make(token, parameter, ...)`. */
function parseMake(body: string, text: string, at: Position): Reference {
  const [token = '', ...parameters] = body.split(',').map((word) => compose(word.trim()));
  const name = token.replace(/^@/, '');
  if (!isToken(name) || !parameters.every((it) => it.length <= LONGEST_NAME && isMember(it))) {
    refuseNearMiss(text, 'the reference', at);
    const hint = "Write the token, then each parameter that the caller supplies: '@make(export, userId)'.";
    fail('invalid-value', `${brief(text)} does not name a token and its parameters`, at, { hint });
  }
  if (new Set(parameters).size < parameters.length) {
    fail('duplicate', `${brief(text)} names a parameter twice`, at, { hint: 'Name each parameter once.' });
  }
  return { kind: 'reference', mode: 'make', name, parameters, at };
}

/** Reads `@kind(...)`. */
function parseKind(
  kind: string,
  body: string,
  text: string,
  roots: readonly string[],
  at: Position,
): Reference | Import {
  if (kind === 'auto' || kind === 'default') {
    const hint = `Write it with empty brackets, for a whole parameter: args: { name: '@${kind}()' }.`;
    fail('invalid-value', `@${kind}() stands only for a parameter in args`, at, { hint });
  }
  if (!KINDS.includes(kind)) {
    const hint = foreignReference(text) ?? choices(kind, KINDS, 'The kinds are');
    fail('invalid-value', `@${brief(kind)} is not a kind of reference`, at, { hint });
  }
  if (kind === 'import') return { kind, name: parseName(body, roots, at), at };
  if (kind === 'make') return parseMake(body, text, at);
  const name = compose(body.trim().replace(/^@/, ''));
  if (isToken(name)) return { kind: 'reference', mode: kind as Reference['mode'], name, at };
  if (!name.includes('#')) refuseReference(text, at);
  const hint = `Bind the member to a token of its own, as { value: '@${brief(name)}' }, and name that.`;
  return fail('invalid-value', `@${kind} takes a whole service, not a member of one`, at, { hint });
}

function parseReference(text: string, roots: readonly string[], at: Position): Reference | Import {
  const call = /^@(\w+)\((.*)\)$/s.exec(text);
  if (call) return parseKind(call[1]!, call[2]!, text, roots, at);
  const hash = text.indexOf('#');
  const name = compose(text.slice(1, hash < 0 ? undefined : hash));
  if (!isToken(name)) refuseReference(text, at);
  const reference: Reference = { kind: 'reference', mode: 'get', name, at };
  return hash < 0 ? reference : { ...reference, members: parseMembers(text.slice(hash + 1), text, at) };
}

/** Reads a text that stands as a value: a reference, an import, or text that may hold variables. */
export function parseText(text: string, roots: readonly string[], at: Position): Value {
  // Curly quotes are data, except around a lone reference or variable.
  if (/^[‘’“”„](@[^\s@]+|\$\{[^}]*\})[‘’“”]$/.test(text)) refuseNearMiss(text, brief(text), at);
  if (text.startsWith('@@')) return parseTemplate(text.slice(1), at);
  return text.startsWith('@') ? parseReference(text.trimEnd(), roots, at) : parseTemplate(text, at);
}
