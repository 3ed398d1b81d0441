/** The keys of the config language. The readers, the properties format and the test of the schema all go by these. */
export const FILE_KEYS = [
  'strict',
  'roots',
  'imports',
  'preload',
  'defaults',
  'scan',
  'rules',
  'identifiers',
  'bindings',
  '$schema',
] as const;
export const DEFAULT_KEYS = ['scope', 'tags', 'implements', 'autowire'] as const;

export const PART_KEYS = ['args', 'props', 'calls', 'init', 'stop', 'dispose'] as const;
export const SOURCE_KEYS = ['class', 'factory', 'value', 'alias', 'select', 'input'] as const;
export const WRAPPER_KEYS = ['class', 'factory', ...PART_KEYS] as const;
export const CASE_KEYS = [...WRAPPER_KEYS, 'value', 'alias', 'select', 'cases'] as const;
export const BINDING_KEYS = [
  ...CASE_KEYS,
  'input',
  ...DEFAULT_KEYS,
  'count',
  'priority',
  'wrap',
  'lazy',
  'when',
  'remove',
] as const;
export const SCAN_KEYS = ['glob', ...DEFAULT_KEYS, 'count', 'priority', 'lazy'] as const;
export const RULE_KEYS = ['for', 'tags', 'wrap', 'scope', 'priority', 'lazy'] as const;

export const SCOPES = ['transient', 'singleton', 'scoped'] as const;

/** The most characters in a token, a name or a path. Each problem repeats its token, so tokens need a bound. */
export const LONGEST_NAME = 4096;

/** Text with its accents composed. That takes quadratic time for a run of accents, so long text is left alone. */
export const compose = (text: string): string => (text.length > LONGEST_NAME ? text : text.normalize());

/** Equal for two spellings of one case of a select. */
export const foldCase = (name: string): string => compose(name).toLowerCase();

export const isToken = (text: string): boolean =>
  text.length <= LONGEST_NAME && /^[\p{L}\p{M}\p{N}_.:$-]+$/u.test(text);

/** Members that lead from any object to the language's own machinery. */
export const isForbiddenMember = (name: string): boolean => ['constructor', 'prototype', '__proto__'].includes(name);
