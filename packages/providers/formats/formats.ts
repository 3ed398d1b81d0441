import { extname } from 'node:path';
import type { SourceText } from '../../model/position.js';
import type { Report } from '../../model/report.js';
import type { Tree } from '../../model/tree.js';
import type { MemoryBudget } from './memory-budget.js';

export type Format = 'yaml' | 'json' | 'properties';

const FORMATS: Record<string, Format> = {
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.json': 'json',
  '.jsonc': 'json',
  '.properties': 'properties',
};

export const formatOf = (path: string): Format | undefined => FORMATS[extname(path).toLowerCase()];

export interface Parser {
  parse(source: SourceText, report: Report, budget: MemoryBudget): Tree | Promise<Tree>;
  /** The text with a blank for each character of a comment. It need not be valid. */
  withoutComments(text: string): string | Promise<string>;
}

/** A parser is imported only for a file that needs it. */
export const parsers: Record<Format, () => Promise<Parser>> = {
  yaml: () => import('./yaml/yaml.js'),
  json: () => import('./json.js'),
  properties: () => import('./properties/properties-tree.js'),
};
