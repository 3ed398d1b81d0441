import { warn } from '../../runtime/warning.js';
import type { GenerateFlags } from '../generated-file.js';
import type { ExitStatus } from '../flags.js';
import { plain, plural, printProblems } from '../terminal.js';
import { Recompiler, type CompileUpdate } from '../watch/recompiler.js';

function print({ problems, newProblems, hasFixes, warnings, said }: CompileUpdate, flags: GenerateFlags): void {
  warnings.forEach(warn);
  if (!said && !newProblems.length && !hasFixes) return;
  // One JSON object on each line, so that a program can read the reports as they come.
  if (flags.json) return console.log(JSON.stringify({ problems: problems.map(plain), file: said && flags.out }));
  if (said) return console.log(said);
  printProblems(newProblems, flags);
  console.error(`${flags.out} is left as it was, with ${plural(problems.length, 'problem')} to mend.`);
}

/** `compile --watch`. It ends at SIGINT or SIGTERM. */
export async function watch(flags: GenerateFlags): Promise<ExitStatus> {
  // Two processes cannot both listen for a debugger.
  const execArgv = process.execArgv.filter((it) => !it.startsWith('--inspect'));
  const recompiler = new Recompiler({ flags, folder: process.cwd(), execArgv }, (update) => print(update, flags));
  await new Promise((resolve, reject) => {
    process.once('SIGINT', resolve).once('SIGTERM', resolve);
    recompiler.refresh().then(() => recompiler.watch(console.error), reject);
  });
  await recompiler.close();
  return 0;
}
