import type { SourceText } from '../../../model/position.js';
import type { Report } from '../../../model/report.js';
import type { Tree } from '../../../model/tree.js';
import type { MemoryBudget } from '../memory-budget.js';
import { parseQuickly } from './yaml-quick.js';

/**
 * Reads one YAML document by the core schema of YAML 1.2, with merge keys.
 *
 * js-yaml takes a sixth of the time that yaml does, and reads nearly every config. But it stops at the first fault, and
 * refuses what people do write, such as a closing bracket under its key. So yaml reads whatever js-yaml does not.
 */
export async function parse(source: SourceText, _: Report, budget: MemoryBudget): Promise<Tree> {
  return parseQuickly(source, budget) ?? (await import('./yaml-full.js')).parseFully(source, budget);
}

export const withoutComments = async (text: string): Promise<string> =>
  (await import('./yaml-full.js')).withoutComments(text);
