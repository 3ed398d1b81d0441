import { resolve } from 'node:path';
import { generateTypes, generateWiring } from '../../generator/generate.js';
import { deliver, type GenerateFlags } from '../deliver.js';
import { optionsOf, type ExitStatus } from '../flags.js';
import { printJson } from '../output.js';

function finish(text: string, flags: GenerateFlags): ExitStatus {
  const { said } = deliver(text, flags);
  if (flags.json) printJson({ problems: [], file: flags.out });
  else console.log(said);
  return 0;
}

export const types = async (flags: GenerateFlags): Promise<ExitStatus> =>
  finish(await generateTypes(optionsOf(flags), resolve(flags.out), flags.extension), flags);

/** The text that `compile` writes. */
export const wiringFor = (flags: GenerateFlags): Promise<string> =>
  generateWiring(optionsOf(flags), resolve(flags.out), { sync: flags.sync, extension: flags.extension });

export async function compile(flags: GenerateFlags): Promise<ExitStatus> {
  if (flags.watch) return (await import('./watch.js')).watch(flags);
  return finish(await wiringFor(flags), flags);
}
