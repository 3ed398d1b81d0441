import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Extension } from '../emit/output.js';
import { stat } from '../project/disk.js';
import { fail, type ProblemCode } from '../runtime/problem.js';
import type { Flags } from './flags.js';
import { writeOut } from './write-file.js';

/** The flags of `types` and `compile`. */
export type GenerateFlags = Flags & {
  out: string;
  check?: boolean;
  sync?: boolean;
  /** Not a command-line flag. The Vite plug-in sets it, to say that only Vite will load the file. */
  bundled?: boolean;
  watch?: boolean;
  extension?: Extension;
};

export interface Delivery {
  written: boolean;
  /** A sentence for the user. */
  said: string;
}

/** The environment that compiled wiring names in its first line. */
const envOf = (text = ''): string | undefined =>
  /^.*"castlist compile --env (.*?)(?: --only .*?)?(?: --sync)?"/.exec(text)?.[1];

/** Writes the file or, with --check, makes sure that it is what would be written. `out` starts from `folder`. */
export function deliver(text: string, { out, check }: GenerateFlags, folder?: string): Delivery {
  const path = folder ? resolve(folder, out) : out;
  const present = stat(path)?.isFile() ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : undefined;
  const refuse = (code: ProblemCode, fault: string, hint = 'Run the same command without --check.'): never =>
    fail(code, `${out} ${fault}`, { file: out }, { hint });
  const [env, was] = [envOf(text), envOf(present)];
  const switched = env !== undefined && was !== undefined && env !== was;
  if (check && present === undefined) refuse('file-not-found', 'does not exist');
  if (check && switched)
    refuse('invalid-value', `is stale: it is for ${was}, and not ${env}`, `To check it as it is, pass --env ${was}.`);
  if (check && present !== text) refuse('invalid-value', 'is stale: the config or the classes have changed');
  if (present?.trim() && !present.includes('Written by "castlist '))
    refuse('duplicate', 'exists, and castlist did not write it', 'Choose another --out, or delete it.');
  // Skip an identical write, which would only trigger a watching build.
  const written = present !== text;
  if (written) writeOut(path, text);
  if (check) return { written, said: `${out} is up to date.` };
  return { written, said: `Wrote ${out}${env ? ` for ${env}` : ''}.${switched ? ` It was for ${was}.` : ''}` };
}
