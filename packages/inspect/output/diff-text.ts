import type { Description } from '../data/describe.js';
import type { Diff, Difference } from '../data/diff.js';
import { isTag } from '../data/links.js';
import { shorten, showLocation, table } from '../show.js';
import { headline, showChange } from '../wording.js';

type Paint = (style: 'green' | 'red' | 'yellow', text: string) => string;

const rowsOf = (differences: readonly Difference[]): string[][] => differences.map((it) => [it.key, showChange(it)]);

export function diffText({ from, to, added, removed, changed, other, touched }: Diff, paint: Paint): string {
  const whole = (it: Description): string => ` (${showLocation(it)})\n    ${shorten(headline(it), 100)}, ${it.scope}`;
  const lines = [
    ...added.map((it) => paint('green', `+ ${it.token}`) + whole(it)),
    ...removed.map((it) => paint('red', `- ${it.token}`) + whole(it)),
    ...changed.flatMap((it) => [
      `${paint('yellow', `~ ${it.token}`)} (${showLocation(it)})`,
      ...table(rowsOf(it.differences), '    '),
    ]),
    ...other.map(
      (it) =>
        `${paint('yellow', `~ ${isTag(it.key) ? `the order of the tag ${it.key.slice(1)}` : it.key}`)}\n    ${showChange(it)}`,
    ),
  ];
  if (!lines.length) return `No differences between ${from} and ${to}.`;
  const reached = touched.map(({ token, through }) => [
    token,
    `through ${isTag(through) ? `the tag ${through.slice(1)}` : through}`,
  ]);
  return [
    `From ${from} to ${to}: ${added.length} added, ${removed.length} removed, ${changed.length} changed`,
    lines.join('\n'),
    reached.length ? ['Also touches', ...table(reached, '  ')].join('\n') : 'No other service depends on these.',
  ].join('\n\n');
}
