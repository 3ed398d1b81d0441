import { census } from './census.js';
import { changes, code, label } from './changes.js';
import { BLANK, type Block, type Line } from './layout.js';
import { Sandbox, sources, stageCommand, STAMPEDE, type Edit, type Entry } from './sandbox.js';
import { stages } from './stages.js';

const WELCOME =
  'One small program, eight times over. It always prints the same stampede, while its code knows less and less ' +
  'about who is in it. The idea, and the cast, come from the article "Breaking the Last Dependency" (java.net, ' +
  `2005). The files are in ${STAMPEDE}.`;

const heading = (text: string): Line => ({ text, style: ['bold', 'yellow'] });
const command = (text: string): Line => ({ text: `$ ${text}`, style: 'bold', hang: '    ' });
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const titleOf = (number: number): string => `Stage ${number}: ${stages[number]!.title}`;

/** Runs a stage's demonstration on a copy of the sources as they are now. */
export async function demonstrate(number: number): Promise<Entry[]> {
  const sandbox = new Sandbox();
  const remove = (): void => sandbox.remove();
  process.on('exit', remove);
  try {
    await (stages[number]!.demonstrate?.(sandbox) ?? sandbox.stage(number));
    return sandbox.transcript;
  } finally {
    process.off('exit', remove);
    remove();
  }
}

function run(transcript: Entry[] | undefined): Block[] {
  if (!transcript) return [[heading('The run'), { text: 'Running...', style: 'dim' }]];
  const blocks: Block[] = [[heading('The run')]];
  for (const [index, entry] of transcript.entries()) {
    if (index && 'output' in transcript[index - 1]!) blocks.push([]);
    const block = blocks.at(-1)!;
    if ('command' in entry) block.push(command(entry.command));
    else if ('quoted' in entry) block.push(label(`Some lines of ${entry.quoted}, which is generated`));
    else if ('edit' in entry) {
      block.push(label(`Edit a copy of ${entry.edit.file}`), ...entry.edit.lines.map((line) => code('+', line)));
    } else {
      const lines = entry.output.trimEnd().split('\n');
      block.push(...lines.map((line) => ({ text: `  ${line}`, hang: '    ' })));
    }
  }
  return blocks;
}

function count(number: number): Block {
  const mentions = census(sources, stages[number]!.folder);
  const total = new Set(mentions.flatMap(({ actors }) => actors)).size;
  const places = mentions.map(({ file, actors, imported }) => ({
    text: `${file} ${imported ? 'imports' : 'holds the names of'} ${actors.join(', ')}`,
  }));
  return [heading(`Concrete actors that the code names: ${total}`), ...places];
}

function instruction({ file, lines, after }: Edit): Line[] {
  const deed = file.endsWith('.properties')
    ? `In ${file}, set`
    : after
      ? `In ${file}, below ${after}`
      : `Write ${file}`;
  return [label(deed), ...lines.map((line) => code('+', line))];
}

function exercise(number: number): Block {
  const { task, edits, env, more } = stages[number]!.exercise;
  const files = [...new Set(edits.map(({ file }) => file))];
  const sourceFiles = files.filter((file) => file.endsWith('.ts')).length;
  const config = files.length > sourceFiles ? ', and the config' : '';
  return [
    heading('Try it'),
    { text: task },
    { text: `It takes ${plural(sourceFiles, 'source file')}${config}, under ${STAMPEDE}:` },
    ...edits.flatMap(instruction),
    command(stageCommand(number, env)),
    ...(more ? [{ text: more }] : []),
  ];
}

/** All that the tutorial says of a stage. Without a transcript, the run is still under way. */
export function step(number: number, transcript?: Entry[]): Block[] {
  const stage = stages[number]!;
  const contents = stages.map(({ title }, index) => ({ text: `  ${index}  ${title}` }));
  return [
    ...(number ? [] : [[heading('Welcome'), { text: WELCOME }, BLANK, ...contents]]),
    [heading('What hurts'), { text: stage.hurts }],
    [heading(number ? 'The change' : 'The code'), { text: stage.change }],
    ...changes(stage, stages[number - 1]),
    ...run(transcript),
    count(number),
    [...exercise(number), BLANK, { text: `More in docs/tutorial/${stage.folder}.md`, style: 'dim' }],
  ];
}
