import type { Name, ModuleRef } from '../model/definitions.js';
import { once } from '../model/groups.js';
import { kindOf } from '../model/values.js';
import { readText, stat } from '../project/disk.js';
import { display } from '../project/paths.js';
import { some } from '../runtime/nearest.js';
import { fail, reason } from '../runtime/problem.js';
import type { FoundExport, MissingExport } from './importing/exports.js';
import type { ExportKind } from './importing/members.js';

// The problems of a name whose module exists: a missing export, the wrong kind of value, a refusal by `allow`, a failed
// import.

export interface NameInContext {
  name: Name;
  /** Begins each message about it. */
  subject: string;
}

function shown({ file, specifier }: ModuleRef): string {
  return specifier ?? display(file!).replace(/^(?![/.]|\w:)/, './');
}

/** Cached for each module, since many names may be missing from one. */
const declarations = new WeakMap<object, Map<string, string>>();

/** The keyword with which the module's source, or its declaration file, declares the missing name. */
function declaredAs({ module: { file }, missing, suggester }: MissingExport): string | undefined {
  const keywords = once(declarations, suggester(), () => {
    const files = file ? [...new Set([file, file.replace(/\.([cm]?)jsx?$/, '.d.$1ts')])] : [];
    const text = files.map((it) => (stat(it)?.isFile() ? readText(it) : '')).join('\n');
    const found = text.matchAll(/\b(interface|type|class|function)\s+([\p{ID_Continue}$]+)/gu);
    return new Map([...found].map(([, keyword, name]) => [name!, keyword!]));
  });
  return keywords.get(missing);
}

/** `respelling` suggests another module, for a dotted name whose last part may be a file as well as an export. */
export function missing({ name, subject }: NameInContext, miss: MissingExport, respelling: string): never {
  const { missing: member, within, suggester } = miss;
  const module = shown(miss.module);
  const say = (fault: string, hint: string): never =>
    fail('export-not-found', `${subject} ${fault}`, name.at, { hint });
  const near = suggester().nearest(member);
  const hint = (near ? '' : respelling) + suggester().hint(member, within.length ? 'It has' : 'It exports');
  const types = 'An interface or a type does not exist at run time';
  if (within.length) say(`${member}, which is no member of ${within.join('.')} in ${module}`, hint);
  if (member === 'default') say(`${module}, which has no default export`, `Say which export after a #. ${hint}`);
  const fault = `${member}, which ${module} does not export`;
  const keyword = declaredAs(miss);
  if (keyword === 'class' || keyword === 'function') {
    say(fault, `${hint} Its source has the ${keyword} ${member}: export it or, if it is new, build and start again.`);
  }
  if (keyword) say(fault, `${hint} ${member} is a type. ${types}: name a class that implements it.`);
  return say(fault, near || respelling ? hint : `${hint} ${types}.`);
}

const READY = 'To bind a ready object, export a function that returns it, and name that under the key factory.';

export function wrongKind({ name, subject }: NameInContext, value: unknown, want: ExportKind): never {
  const say = (fault: string, hint: string): never =>
    fail('not-constructible', `${subject} ${name.text}, which is ${fault}`, name.at, { hint });
  if (typeof value !== 'function')
    return say(`${kindOf(value)}, not ${want === 'class' ? 'a class' : 'a function'}`, READY);
  if (want === 'class') return say('a function, not a class', 'To call it, use the key factory.');
  return say('a class, not a function', 'To construct it, use the key class.');
}

export function ambiguous({ name, subject }: NameInContext, ...candidates: FoundExport[]): never {
  const spelt = candidates.map(({ module, members }) => `${shown(module)}#${members.join('.')}`);
  return fail('ambiguous-name', `${subject} ${name.text}, which may be ${spelt.join(' or ')}`, name.at, {
    hint: 'Name the one that you mean by its path from a root, with a # before the export.',
  });
}

export function notAllowed(
  { name, subject }: NameInContext,
  module: ModuleRef,
  allow: readonly string[],
  anchors: readonly string[],
): never {
  return fail('not-allowed', `${subject} ${shown(module)}, which allow does not let in`, name.at, {
    hint: `Allowed: ${some(allow)}. Globs match real paths from ${anchors.join(', ')}, never from a file's own roots.`,
  });
}

export function throughModule({ name, subject }: NameInContext): never {
  return fail('not-allowed', `${subject} ${name.text}, which goes through another module`, name.at, {
    hint: 'With allow, name the class in its own module, so that its path can be checked.',
  });
}

export function failed({ name, subject }: NameInContext, module: ModuleRef, cause: unknown, hint: string): never {
  const message = `${subject} ${shown(module)}, which failed to load: ${reason(cause)}`;
  return fail('module-failed', message, name.at, { hint, cause });
}
