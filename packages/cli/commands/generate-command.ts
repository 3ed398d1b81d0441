import { resolve } from 'node:path';
import { outputOf } from '../../emit/output.js';
import { generateTypes, generateWiring } from '../../generator/generate.js';
import { deliver, type GenerateFlags } from '../generated-file.js';
import { optionsOf, type ExitStatus } from '../flags.js';
import { printJson } from '../terminal.js';

function finish(text: string, flags: GenerateFlags): ExitStatus {
  const { said } = deliver(text, flags);
  if (flags.json) printJson({ problems: [], file: flags.out });
  else console.log(said);
  return 0;
}

export const types = async (flags: GenerateFlags): Promise<ExitStatus> =>
  finish(await generateTypes(optionsOf(flags), resolve(flags.out), flags.extension), flags);

/** The text of the module that `compile` writes. */
export function wiringFor(flags: GenerateFlags): Promise<string> {
  const out = resolve(flags.out);
  // With no extension, such a project would load its lazy bindings by `require`, which Vite does not follow.
  const extension = flags.bundled && outputOf(out).keepsImport ? 'js' : flags.extension;
  return generateWiring(optionsOf(flags), out, { sync: flags.sync, extension });
}

export async function compile(flags: GenerateFlags): Promise<ExitStatus> {
  if (flags.watch) return (await import('./watch-command.js')).watch(flags);
  return finish(await wiringFor(flags), flags);
}
