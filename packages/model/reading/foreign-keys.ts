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
  init: 'initmethod postconstruct oninit',
  dispose: 'destroy destroymethod predestroy disposer close',
  scope: 'lifetime lifecycle shared singleton',
  wrap: 'decorates decorators',
  lazy: 'lazyinit',
  when: 'if enabled condition',
  rules: 'instanceof',
  for: 'type instanceof implements',
};

const KEYS = new Map(Object.entries(SYNONYMS).flatMap(([key, words]) => words.split(' ').map((it) => [it, key])));

/** The key that `word` probably means: another container's name for one of `keys`, or else a misspelling of one. */
export const meantKey = (word: string, keys: readonly string[]): string | undefined =>
  keys.find((key) => key === KEYS.get(word.toLowerCase().replace(/[-_]/g, ''))) ?? nearest(word, keys);

export const MIGRATING = 'For the YAML of Symfony and node-dependency-injection, see docs/migrating.md in castlist.';

/** Hints for the keys of Symfony and node-dependency-injection. Each group applies to maps that accept the key it is under. */
const ADVICE: Record<string, Record<string, string>> = {
  bindings: {
    services: 'Did you mean bindings?',
    parameters: 'Bind each under bindings, as host: { value: localhost }, and refer to it as @host.',
    _defaults: 'Did you mean defaults?',
    when: 'Put those bindings in an overlay, such as castlist.production.yaml.',
  },
  args: {
    arguments: 'Did you mean args?',
    override_arguments: 'Give args in an overlay.',
    bind: 'Give args as a map, by the names of the parameters.',
    properties: 'Did you mean props?',
    main: 'Name the export after a #, as in ./mail#Mailer.',
    configurator: 'Use calls, or a factory.',
  },
  wrap: {
    decorates: 'Did you mean wrap? It stands on the binding that is wrapped.',
    decoration_priority: 'The order of wrap says which wrapper is innermost.',
    synthetic: 'Write { input: true, scope: singleton }, and give it in the option inputs.',
    abstract: 'Share keys with defaults, or with a YAML anchor under x-.',
    parent: 'Share keys with defaults, or with a YAML anchor under x-.',
    resource: 'List the files under the key scan of the config.',
    exclude: 'List the files under the key scan of the config, each after a !.',
    deprecated: 'Take it out.',
  },
  scope: {
    shared: 'Did you mean scope? Shared is singleton, and not shared is transient.',
    public: 'Every token is public. Take it out.',
    autoconfigure: 'Give tags to a type under rules, or to an item of scan.',
    rootDir: 'Name the folder under roots, and its files under scan.',
  },
};

/** The hint for another container's key, met in a map that accepts `keys`. */
export function foreignKey(word: string, keys: readonly string[]): string | undefined {
  const key = word.startsWith('when@') ? 'when' : word;
  const advice = keys.map((it) => ADVICE[it]).find((it) => it && Object.hasOwn(it, key));
  return advice && `${advice[key]} ${MIGRATING}`;
}
