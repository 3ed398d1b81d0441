import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { generateTypes, generateWiring } from '../../generator/generate.js';
import { stat } from '../../providers/files.js';
import { fail } from '../../runtime/problem.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { printJson } from '../output.js';
import { writeOut } from '../write.js';

type GenerateFlags = Flags & { out: string; check?: boolean };

/** The environment that compiled wiring names in its first line. */
const envOf = (text = ''): string | undefined => /^.*"castlist compile --env (.*?)"/.exec(text)?.[1];

/** Writes the file or, with --check, makes sure that it is what would be written. */
function deliver(text: string, { out, check, json }: GenerateFlags): ExitStatus {
  const present = stat(out)?.isFile() ? readFileSync(out, 'utf8').replaceAll('\r\n', '\n') : undefined;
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
  if (present !== text) writeOut(out, text);
  if (json) printJson({ problems: [], file: out });
  else if (check) console.log(`${out} is up to date.`);
  else console.log(`Wrote ${out}${env ? ` for ${env}` : ''}.${switched ? ` It was for ${was}.` : ''}`);
  return 0;
}

export const types = async (flags: GenerateFlags): Promise<ExitStatus> =>
  deliver(await generateTypes(optionsOf(flags), resolve(flags.out)), flags);

export const compile = async (flags: GenerateFlags): Promise<ExitStatus> =>
  deliver(await generateWiring(optionsOf(flags), resolve(flags.out)), flags);
