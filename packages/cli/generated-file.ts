import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Extension } from '../emit/output.js';
import { stat } from '../project/disk.js';
import { fail } from '../runtime/problem.js';
import type { Flags } from './flags.js';
import { writeOut } from './write-file.js';

/** The flags of `types` and `compile`. */
export type GenerateFlags = Flags & {
  out: string;
  check?: boolean;
  sync?: boolean;
  /** No flag: the Vite plug-in sets it, since only Vite will load the file. */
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
const envOf = (text = ''): string | undefined => /^.*"castlist compile --env (.*?)(?: --sync)?"/.exec(text)?.[1];

/** Writes the file or, with --check, makes sure that it is what would be written. `out` starts from `folder`. */
export function deliver(text: string, { out, check }: GenerateFlags, folder?: string): Delivery {
  const path = folder ? resolve(folder, out) : out;
  const present = stat(path)?.isFile() ? readFileSync(path, 'utf8').replaceAll('\r\n', '\n') : undefined;
  const hint = 'Run the same command without --check.';
  if (check && present === undefined) fail('file-not-found', `${out} does not exist`, { file: out }, { hint });
  const [env, was] = [envOf(text), envOf(present)];
  const switched = env !== undefined && was !== undefined && env !== was;
  if (check && switched) {
    fail(
      'invalid-value',
      `${out} is stale: it is for ${was}, and not ${env}`,
      { file: out },
      { hint: `To check it as it is, pass --env ${was}.` },
    );
  }
  if (check && present !== text)
    fail('invalid-value', `${out} is stale: the config or the classes have changed`, { file: out }, { hint });
  if (present?.trim() && !present.includes('Written by "castlist ')) {
    fail(
      'duplicate',
      `${out} exists, and castlist did not write it`,
      { file: out },
      { hint: 'Choose another --out, or delete it.' },
    );
  }
  // An untouched file does not wake a watching build.
  const written = present !== text;
  if (written) writeOut(path, text);
  if (check) return { written, said: `${out} is up to date.` };
  return { written, said: `Wrote ${out}${env ? ` for ${env}` : ''}.${switched ? ` It was for ${was}.` : ''}` };
}
