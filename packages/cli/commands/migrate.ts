import { lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { renderDraft, wrapParagraph, type Draft } from '../../migrate/draft.js';
import { runMigration } from '../../migrate/run-migration.js';
import type { Migration } from '../../migrate/migration.js';
import { withOutputOnStderr } from '../../planner/survey.js';
import { display } from '../../project/paths.js';
import { formatOf } from '../../providers/formats/formats.js';
import { fail, reason } from '../../runtime/problem.js';
import type { ExitStatus, Flags } from '../flags.js';
import { painter, plural, printJson } from '../terminal.js';

type MigrateFlags = Flags & { out?: string; check?: boolean; autowire?: boolean };

function configPath({ out, config, check }: MigrateFlags): string {
  const existing = readdirSync('.').find((name) => /^castlist\.[^.]+$/.test(name) && formatOf(name));
  const path = resolve(out ?? config ?? existing ?? 'castlist.yaml');
  if (check) return path;
  refuseExisting(path);
  if (!/\.(ya?ml|json)$/i.test(path)) {
    fail(
      'invalid-value',
      'migrate writes YAML or JSON',
      {},
      { hint: 'Give --out a name that ends in .yaml or .json.' },
    );
  }
  return path;
}

function refuseExisting(path: string): void {
  try {
    lstatSync(path);
  } catch {
    return;
  }
  const hint =
    'Nothing was written: migrate overwrites no file. Name another with --out, or compare this one with --check.';
  fail('duplicate', `${display(path)} already exists`, { file: display(path) }, { hint });
}

/** Writes all of the files, or none. */
function writeAll(drafts: readonly Draft[]): void {
  for (const { path } of drafts) refuseExisting(path);
  const created: string[] = [];
  for (const draft of drafts) {
    try {
      const firstFolder = mkdirSync(dirname(draft.path), { recursive: true });
      if (firstFolder) created.push(firstFolder);
      writeFileSync(draft.path, renderDraft(draft), { flag: 'wx' });
      created.push(draft.path);
    } catch (cause) {
      for (const it of created) rmSync(it, { recursive: true, force: true });
      fail('file-not-found', `${display(draft.path)} cannot be written: ${reason(cause)}`, {}, { cause });
    }
  }
}

function printReport({ drafts, moved, left, differences, notes, isUnproven }: Migration): void {
  const paint = painter(process.stdout);
  const print = (...paragraphs: string[]): void =>
    console.log(`${paragraphs.flatMap((it) => wrapParagraph(it)).join('\n')}\n`);
  if (left.length) print('Not moved:', ...left.map((it) => `- ${it.id}: ${it.reason}`));
  for (const note of notes) print(note);
  if (differences.length) print('Differences:', ...differences.map((it) => `- ${it.token}: ${it.message}.`));
  const counts = `${plural(moved.length, 'binding')} moved, ${left.length} left`;
  const written = drafts.length ? `Wrote ${drafts.map((it) => display(it.path)).join(', ')}: ` : '';
  const agreement = isUnproven ? 'Not proven' : 'No differences';
  const verdict = differences.length ? plural(differences.length, 'difference') : agreement;
  const hasRisk = left.some((it) => it.risk);
  const agreementColour = hasRisk ? 'yellow' : 'green';
  console.log(paint(differences.length ? 'red' : agreementColour, `${written}${counts}. ${verdict}.`));
  if (hasRisk)
    console.log(paint('yellow', 'Warning: singletons may exist twice until you delete and link them as said above.'));
}

export async function migrate(flags: MigrateFlags, source: string): Promise<ExitStatus> {
  if (flags.import === false) {
    fail('invalid-value', 'migrate has to run the modules of the application', {}, { hint: 'Leave --no-import out.' });
  }
  const { check = false, autowire = false, env, root = [] } = flags;
  const request = { source, config: configPath(flags), check, autowire, env, roots: root.map((it) => resolve(it)) };
  const migration = await withOutputOnStderr(() => runMigration(request));
  writeAll(migration.drafts);

  const { moved, left, differences, notes } = migration;
  if (flags.json) {
    for (const note of notes) console.error(note);
    printJson({
      moved,
      left: left.map(({ id, reason, risk }) => ({ id, reason: risk ? `${reason} ${risk}` : reason })),
      differences,
    });
  } else printReport(migration);
  return differences.length ? 1 : 0;
}
