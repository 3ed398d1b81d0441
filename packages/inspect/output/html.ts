import { basename } from 'node:path';
import type { Survey } from '../../planner/survey.js';
import { where, type Problem } from '../../runtime/problem.js';
import { diffOf, type Diff } from '../data/diff.js';
import { graphOf, tokensOf, type Graph } from '../data/graph.js';
import { historyOf, type HistoryEntry } from '../data/history.js';
import { hidePasswords } from '../show.js';

/** The files in ./page, bundled. The build sets it, as JSON. */
declare const PAGE: string;

export interface ShownProblem extends Pick<Problem, 'code' | 'message' | 'excerpt' | 'hint'> {
  place: string;
  path?: string;
  tokens: string[];
}

export interface Environment extends Graph {
  histories: [token: string, history: HistoryEntry[]][];
  problems: ShownProblem[];
  /** From the first environment to this one. */
  diff: Pick<Diff, 'changed' | 'touched'>;
}

/** The data that is embedded in the page. */
export interface PageData {
  title: string;
  /** Each environment after the first is compared with the first. */
  environments: Environment[];
  opening: string;
}

const shownProblem = (it: Problem): ShownProblem => ({
  code: it.code,
  message: hidePasswords(it.message),
  excerpt: it.excerpt && hidePasswords(it.excerpt),
  hint: it.hint,
  place: where(it),
  path: it.path?.join(' → '),
  tokens: tokensOf(it),
});

function environment(survey: Survey, first: Survey): Environment {
  const { changed, touched } = diffOf(first, survey);
  return {
    ...graphOf(survey),
    histories: [...survey.plan.services].map(([token, { binding }]) => [token, historyOf(binding.history, binding)]),
    problems: survey.report.problems.map(shownProblem),
    diff: { changed, touched },
  };
}

/** A self-contained page. Users' text enters it only as JSON with each `<` escaped, so it cannot close the script element. */
export function toHtml(surveys: readonly Survey[], opening: Survey): string {
  const environments = surveys.map((it) => environment(it, surveys[0]!));
  const data: PageData = { title: basename(opening.folder), environments, opening: opening.name };
  const { markup, style, script } = JSON.parse(PAGE) as Record<string, string>;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>castlist graph</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
${markup}
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>`;
}
