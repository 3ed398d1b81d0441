import { maskSecrets } from '../planner/variables/variable-values.js';
import { CastlistError } from '../runtime/problem.js';
import { environmentSecrets } from './environment-secrets.js';
import type { Migration, MigrationRequest } from './migration.js';

/** Reasons, notes and differences may quote the application's own errors and identifiers. */
function withoutSecrets({ drafts, moved, ...texts }: Migration): Migration {
  return { drafts, moved, ...environmentSecrets().hide(texts) };
}

/** Puts what was left, and the notes, at the top of the main file. */
function withComments(migration: Migration): Migration {
  const { drafts, left, notes } = migration;
  const [main, ...rest] = drafts;
  if (!main) return migration;
  const list = left.map(({ id, reason }) => `- ${id}: ${reason}`);
  const comments = [...(left.length ? ['Not moved:', ...list] : []), ...notes];
  return { ...migration, drafts: [{ ...main, comments }, ...rest] };
}

/** Translates another container's wiring into drafts of a config, or compares it with an existing config. It writes no file. */
export async function runMigration(request: MigrationRequest): Promise<Migration> {
  try {
    const migration = /\.ya?ml$/i.test(request.source)
      ? await (await import('./from-yaml/migrate-yaml.js')).migrateYaml(request)
      : await (await import('./from-inversify/migrate-inversify.js')).migrateInversify(request);
    return withComments(withoutSecrets(migration));
  } catch (error) {
    if (!(error instanceof CastlistError)) throw error;
    const secrets = environmentSecrets();
    throw new CastlistError(error.problems.map((it) => maskSecrets(it, secrets)));
  }
}
