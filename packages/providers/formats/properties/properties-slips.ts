import { BINDING_KEYS, FILE_KEYS, SCOPES } from '../../../model/keys.js';
import { brief, keyHint } from '../../../model/reading/shapes.js';
import type { Report } from '../../../model/report.js';
import { nearest } from '../../../runtime/nearest.js';
import { problem, type Problem } from '../../../runtime/problem.js';
import { CUTTING_KEYS, SHARED_KEYS, tokenOf, type KeyPath, type Line } from './properties-keys.js';

// By the rule, `horse.scpoe = singleton` binds the token `horse.scpoe` to the class `singleton`, just as
// `mail.transport = nodemailer` binds a token. A line that could be meant as it stands is therefore only doubted.

const MOST_SEGMENTS = 8;
const SOURCES = /^(class|factory)$/;
const MAPS = /^(props|value|cases)$/;
const NAMED = /^[^@$][^:]*[#/]|^[\w$]+\.[\w$.]+$/;
const LISTS = /^(args|wrap|tags)$/;

interface Slip {
  owner: string;
  /** The misspelt key, and what follows it. */
  rest: string[];
  meant: string | undefined;
}

/** The first segment of a token that is close to a key which could stand there; else its last. */
function findSlip(token: string): Slip | undefined {
  const segments = token.split('.');
  const slips: Slip[] = [];
  for (let index = Math.max(1, segments.length - MOST_SEGMENTS); index < segments.length; index++) {
    const rest = segments.slice(index);
    const near = nearest(rest[0]!, CUTTING_KEYS);
    const fits = near && (rest.length === 1 || MAPS.test(near) || (LISTS.test(near) && /^\d+$/.test(rest[1]!)));
    slips.push({ owner: segments.slice(0, index).join('.'), rest, meant: fits ? near : undefined });
  }
  return slips.find(({ meant }) => meant) ?? slips.at(-1);
}

function unknownKey({ owner, rest }: Slip, { at }: Line): Problem {
  const hint = keyHint(rest[0]!, BINDING_KEYS);
  return problem('unknown-key', `"${owner}" has no key "${rest[0]}"`, at, { token: owner, hint });
}

/** Tells a misspelt key from a token with dots, and a key of the file that lacks `castlist.` from a token. */
export class Slips {
  /** The first line of each token. */
  readonly #tokens = new Map<unknown, Line>();
  readonly #report: Report;

  constructor(lines: readonly Line[], report: Report) {
    this.#report = report;
    for (const line of lines.toReversed()) this.#tokens.set(tokenOf(line.path), line);
  }

  /** The path that a line is meant to have. Where that has a misspelt key, the reader reports it. */
  pathOf(line: Line): KeyPath {
    const { path, leaf } = line;
    const token = tokenOf(path);
    if (token === undefined) return path;
    if ((FILE_KEYS as readonly string[]).includes(token)) this.#doubtPrefix(line);
    if (path.length === 2 && this.#doubtSharedKey(line, token)) return path;
    const slip = path.length === 2 && findSlip(token);
    if (!slip) return path;

    const { owner, rest, meant } = slip;
    const value = leaf.kind === 'scalar' ? leaf.value : undefined;
    const certain =
      typeof value !== 'string'
        ? meant || this.#tokens.has(owner)
        : meant === 'scope' && (SCOPES as readonly string[]).includes(value.toLowerCase());
    if (certain) return ['bindings', owner, ...rest];
    if (meant) this.#doubtKey(line, slip, value as string);
    return path;
  }

  /** Whether the token has a key in it that did not cut the line. If the line then fails, its value was the slip. */
  #doubtSharedKey({ leaf }: Line, token: string): boolean {
    const [, owner, key = ''] = /^(.+?)\.(priority$|autowire$|stop$|when$|calls(?=$|\.))/.exec(token) ?? [];
    const shared = SHARED_KEYS.get(key);
    if (!shared) return false;
    if (leaf.kind === 'scalar' && !NAMED.test(String(leaf.value))) {
      const hint = `Write ${brief(owner!)}.${shared.example}.`;
      this.#report.suspect(
        leaf.at,
        problem('invalid-value', `${key} must be ${shared.what}`, leaf.at, { token: owner, hint }),
      );
    }
    return true;
  }

  #doubtKey(line: Line, slip: Slip, value: string): void {
    const { owner, meant } = slip;
    // A path or a dotted name that fails is more likely a misspelt class, except that an interface always fails.
    if (meant === 'implements' || (!NAMED.test(value) && !SOURCES.test(meant!))) {
      this.#report.suspect(line.leaf.at, unknownKey(slip, line));
    }
    // Without its class, the owner has no source.
    const first = this.#tokens.get(owner);
    if (first && SOURCES.test(meant!)) this.#report.suspect(first.at, unknownKey(slip, line));
  }

  #doubtPrefix({ key, at, path, leaf }: Line): void {
    const hint = `The file's own keys stand under castlist: write castlist.${brief(key)}.`;
    const cause = problem('unknown-key', `${brief(key)} lacks its prefix`, at, { hint });
    this.#report.suspect(path.length === 2 ? leaf.at : at, cause);
  }
}
