import { BINDING_KEYS, FILE_KEYS, SCOPES } from '../../../model/keys.js';
import { brief, keyHint } from '../../../model/reading/tree-readers.js';
import type { Report } from '../../../model/report.js';
import { nearest } from '../../../runtime/nearest.js';
import { problem, type Problem } from '../../../runtime/problem.js';
import { CUTTING_KEYS, SHARED_KEYS, tokenOf, type KeyPath, type Line } from './properties-keys.js';

// A token may hold dots, so `horse.scpoe = singleton` is valid: it binds the token `horse.scpoe` to the class
// `singleton`, just as `mail.transport = nodemailer` does. Where a line may be meant as written, the misspelling is
// only registered as a suspected cause, which is reported if that line fails later.

const MOST_SEGMENTS = 8;
const SOURCES = /^(class|factory)$/;
const MAPS = /^(props|value|cases)$/;
const NAMED = /^[^@$][^:]*[#/]|^[\w$]+\.[\w$.]+$/;
const LISTS = /^(args|wrap|tags)$/;

interface Misspelling {
  binding: string;
  /** The misspelt key, and what follows it. */
  rest: string[];
  meant: string | undefined;
}

/** Splits a dotted token at its first segment that resembles a key of a binding, or else at its last segment. */
function findMisspelling(token: string): Misspelling | undefined {
  const segments = token.split('.');
  const candidates: Misspelling[] = [];
  for (let index = Math.max(1, segments.length - MOST_SEGMENTS); index < segments.length; index++) {
    const rest = segments.slice(index);
    const near = nearest(rest[0]!, CUTTING_KEYS);
    const fits = near && (rest.length === 1 || MAPS.test(near) || (LISTS.test(near) && /^\d+$/.test(rest[1]!)));
    candidates.push({ binding: segments.slice(0, index).join('.'), rest, meant: fits ? near : undefined });
  }
  return candidates.find(({ meant }) => meant) ?? candidates.at(-1);
}

function unknownKey({ binding, rest }: Misspelling, { at }: Line): Problem {
  const hint = keyHint(rest[0]!, BINDING_KEYS);
  return problem('unknown-key', `"${binding}" has no key "${rest[0]}"`, at, { token: binding, hint });
}

/** Detects lines that look like a token with dots, but have a misspelt key or lack the `castlist.` prefix. */
export class MisspeltKeys {
  /** The first line of each token. */
  readonly #tokens = new Map<unknown, Line>();
  readonly #report: Report;

  constructor(lines: readonly Line[], report: Report) {
    this.#report = report;
    for (const line of lines.toReversed()) this.#tokens.set(tokenOf(line.path), line);
  }

  /** The path that the author meant. A misspelt key stays in it, for the reader of bindings to report. */
  pathOf(line: Line): KeyPath {
    const { path, leaf } = line;
    const token = tokenOf(path);
    if (token === undefined) return path;
    if ((FILE_KEYS as readonly string[]).includes(token)) this.#suspectMissingPrefix(line);
    if (path.length === 2 && this.#suspectSharedKey(line, token)) return path;
    const misspelling = path.length === 2 && findMisspelling(token);
    if (!misspelling) return path;

    const { binding, rest, meant } = misspelling;
    const value = leaf.kind === 'scalar' ? leaf.value : undefined;
    const certain =
      typeof value !== 'string'
        ? meant || this.#tokens.has(binding)
        : meant === 'scope' && (SCOPES as readonly string[]).includes(value.toLowerCase());
    if (certain) return ['bindings', binding, ...rest];
    if (meant) this.#suspectKey(line, misspelling, value as string);
    return path;
  }

  /** Whether the token ends in one of `SHARED_KEYS`. If the line fails, a wrong value for that key is blamed. */
  #suspectSharedKey({ leaf }: Line, token: string): boolean {
    const [, binding, key = ''] = /^(.+?)\.(priority$|autowire$|stop$|when$|calls(?=$|\.))/.exec(token) ?? [];
    const shared = SHARED_KEYS.get(key);
    if (!shared) return false;
    if (leaf.kind === 'scalar' && !NAMED.test(String(leaf.value))) {
      const hint = `Write ${brief(binding!)}.${shared.example}.`;
      this.#report.suspect(
        leaf.at,
        problem('invalid-value', `${key} must be ${shared.what}`, leaf.at, { token: binding, hint }),
      );
    }
    return true;
  }

  #suspectKey(line: Line, misspelling: Misspelling, value: string): void {
    const { binding, meant } = misspelling;
    // If a path or a dotted name fails to load, a misspelt class is likelier than a misspelt key. An interface never
    // loads.
    if (meant === 'implements' || (!NAMED.test(value) && !SOURCES.test(meant!))) {
      this.#report.suspect(line.leaf.at, unknownKey(misspelling, line));
    }
    // A misspelt `class` or `factory` leaves the binding with no source, which fails at the binding's first line.
    const first = this.#tokens.get(binding);
    if (first && SOURCES.test(meant!)) this.#report.suspect(first.at, unknownKey(misspelling, line));
  }

  #suspectMissingPrefix({ key, at, path, leaf }: Line): void {
    const hint = `The file's own keys stand under castlist: write castlist.${brief(key)}.`;
    const cause = problem('unknown-key', `${brief(key)} lacks its prefix`, at, { hint });
    this.#report.suspect(path.length === 2 ? leaf.at : at, cause);
  }
}
