// Writes one program for each set-up of each contender, around the same classes.
import { join } from 'node:path';
import { writeClasses } from './classes.js';
import { CLI, node, write } from './workspace.js';

function mainOf(row, program) {
  const head = `const began = process.hrtime.bigint();\n${program.setup}\nconst tokens = ${JSON.stringify((row.wanted ?? row.services).map((it) => it.token))};`;
  if (row.operation) {
    return `${head}\nexport ${row.async ? 'async ' : ''}function operation(i) { ${row.operation(program)} }\n`;
  }
  return `${head}
    export const all = ${program.all ?? `tokens.map((token) => ${program.getAny('token')})`};
    const ms = Number(process.hrtime.bigint() - began) / 1e6;
    console.log(JSON.stringify({ ms, built: all.length, peak: process.resourceUsage().maxRSS / 1024 }));\n`;
}

/** Gives `{ contender, setup, folder }` for each program. Its `main.js` stands in that folder. */
export function writePrograms(folder, row, contenders) {
  writeClasses(folder, row);
  return contenders.flatMap(({ id, setups }) =>
    Object.entries(setups).flatMap(([setup, writeProgram], index) => {
      const program = writeProgram(row);
      if (!program) return [];
      const own = join(folder, `${id}-${index}`);
      write(own, { ...program.files, 'main.js': mainOf(row, program) });
      if (program.command) node([CLI, ...program.command], own);
      return { contender: id, setup, folder: own };
    }),
  );
}
