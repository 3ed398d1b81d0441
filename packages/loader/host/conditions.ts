import { inDeno, nodeFlags } from './runners.js';

/** The conditions of `exports` maps that hold in this process, besides `default`, as far as its flags show them. */
export function conditions(kind: 'import' | 'require'): string[] {
  const flags = nodeFlags();
  const given = [...flags.matchAll(/(?:^|\s)(?:--conditions|-C)[=\s]+"?([^\s"]+)/g)].map((it) => it[1]!);
  if (inDeno()) given.push(...(process.env.DENO_CONDITIONS?.split(',') ?? []));
  if (inDeno() && kind === 'import') given.push('deno');
  if (process.versions.bun) given.push('bun');
  if (process.features.require_module) given.push('module-sync');
  if (!flags.includes('--no-addons')) given.push('node-addons');
  return ['node', kind, ...given];
}
