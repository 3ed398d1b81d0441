import { nearest } from '../../runtime/nearest.js';

/** What other containers call castlist's keys: Symfony, Spring, NestJS, Angular and awilix. */
const SYNONYMS = {
  bindings: 'services beans providers',
  class: 'useclass asclass type',
  factory: 'usefactory asfunction factorymethod',
  value: 'usevalue asvalue',
  alias: 'useexisting aliasto ref',
  args: 'arguments inject deps dependencies params constructorargs',
  props: 'properties',
  init: 'initmethod postconstruct oninit calls',
  dispose: 'destroy destroymethod predestroy disposer close',
  scope: 'lifetime lifecycle shared singleton',
  wrap: 'decorates decorators',
  lazy: 'lazyinit',
};

const KEYS = new Map(Object.entries(SYNONYMS).flatMap(([key, words]) => words.split(' ').map((it) => [it, key])));

/** The one of `keys` that goes by `word` elsewhere, or else that `word` is a misspelling of. */
export const meantKey = (word: string, keys: readonly string[]): string | undefined =>
  keys.find((key) => key === KEYS.get(word.toLowerCase().replace(/[-_]/g, ''))) ?? nearest(word, keys);
