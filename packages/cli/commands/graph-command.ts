import { extname } from 'node:path';
import { graphOf } from '../../inspect/data/graph.js';
import { toDot } from '../../inspect/output/dot.js';
import { toMermaid } from '../../inspect/output/mermaid.js';
import { problemsOf, Surveyor } from '../../planner/survey.js';
import { BASE } from '../../providers/layers/environments.js';
import { fail, type Problem } from '../../runtime/problem.js';
import { printFindings, requireWiring, survey, withProblems } from '../inspection.js';
import { optionsOf, type ExitStatus, type Flags } from '../flags.js';
import { writeOut } from '../write-file.js';

type Format = 'mermaid' | 'dot' | 'json' | 'html';

const BY_EXTENSION: Record<string, Format> = {
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
  '.dot': 'dot',
  '.gv': 'dot',
  '.json': 'json',
  '.html': 'html',
  '.htm': 'html',
};

interface Drawing {
  text: string;
  problems: Problem[];
}

/** Draws the HTML page, with the base and every overlay. With `--env`, only that environment and the base. */
async function page(flags: Flags): Promise<Drawing> {
  const { toHtml } = await import('../../inspect/output/html.js');
  const surveyor = new Surveyor(optionsOf(flags));
  if (flags.env === undefined) {
    const surveys = await surveyor.all();
    return { text: toHtml(surveys, requireWiring(surveys[0]!)), problems: problemsOf(surveys) };
  }
  const asked = requireWiring(await surveyor.one());
  const surveys = asked.name === BASE ? [asked] : [await surveyor.one(BASE), asked];
  return { text: toHtml(surveys, asked), problems: asked.report.problems };
}

async function draw(flags: Flags, format: Format): Promise<Drawing> {
  if (format === 'html') return page(flags);
  const it = await survey(flags);
  const { problems } = it.report;
  const found = graphOf(it);
  if (format === 'json') return { text: JSON.stringify(withProblems(found, problems), null, 2), problems };
  return { text: format === 'dot' ? toDot(found) : toMermaid(found), problems };
}

export async function graph(flags: Flags & { format?: Format; out?: string }): Promise<ExitStatus> {
  const { out, json } = flags;
  if (!flags.format && /\.(svg|png|pdf|jpe?g)$/i.test(out ?? '')) {
    const hint = 'Write a .html page, or pipe --format dot to Graphviz: dot -Tsvg.';
    fail('invalid-value', 'graph writes no images', { file: out }, { hint });
  }
  const format = flags.format ?? BY_EXTENSION[extname(out ?? '').toLowerCase()] ?? (json ? 'json' : 'mermaid');
  const { text, problems } = await draw(flags, format);
  if (out === undefined)
    return printFindings(flags, json && format === 'json' ? JSON.parse(text) : { format, text }, text, problems);
  writeOut(out, `${text}\n`);
  return printFindings(flags, { format, file: out }, `Wrote ${out}.`, problems);
}
