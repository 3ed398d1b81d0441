import { getterOf } from './building/getters.js';
import { SingletonCache, Node, BuildContext, type Getter, type Graph, type Builders } from './building/node.js';
import { nodeFailure } from './failure.js';
import { IdentifierTable, label } from './identifier-table.js';
import type { ContainerLifecycle } from './lifecycle/container-lifecycle.js';
import { choices, some } from './nearest.js';
import { refuseOutside, refuseUnmapped, type Part } from './part.js';
import { fail, type Problem } from './problem.js';
import { tokenOf, type Lifetime, type Recipe } from './recipe.js';
import type { Secrets } from './variables/secrets.js';
import type { Variables } from './variables/variables.js';
import { warn } from './warning.js';

export type Inputs = Readonly<Record<string, unknown>>;

/** V8 finds a constant key in an object faster than in a Map. */
const table = <T>(): Record<string, T | undefined> => Object.setPrototypeOf({}, null);

/** A scope has room for this many objects from its start, and grows if it must. */
const FIRST_SLOTS = 64;

/** Whether an object is a mere `new` or value, with nothing to import, call or await. */
export function isPlain({ factory, init, dispose, lazy }: Recipe, { props, calls }: Partial<Builders>): boolean {
  return !(factory || init || dispose || lazy || props || calls);
}

/** One whole wiring: its nodes, and the tables by which they are found. */
export class Wiring implements Graph {
  readonly secrets: Secrets;
  readonly nodes = new Map<string, Node>();
  /** The nodes that users may ask for. */
  readonly tokens = table<Node>();
  /** What symbols, classes and mapped strings stand for. */
  identifiers = new IdentifierTable();
  /** The names that several scanned classes share, each with their tokens. */
  ambiguous: ReadonlyMap<string, readonly string[]> = new Map();
  /** The tokens whose `when` is off, each with the name of its variable. */
  readonly off = new Map<string, string>();
  /** Called when no open scope or unfinished build retains it any more. */
  onIdle: (() => Promise<void> | undefined) | undefined;
  readonly #container: ContainerLifecycle;
  readonly #inputs: Inputs;
  readonly #singletonInputs: string[] = [];
  readonly #inputSlots = table<number>();
  /** The labels of the symbols and classes for which `getAll` has found nothing, and warned. */
  readonly #warned = new Set<string>();
  /** Set if it was made with `only`. `#outside` then has the tokens and `@tags` that it may lack for that reason. */
  #part: Part | undefined;
  #outside = new Set<string>();
  #slots = 0;
  #users = 0;

  /** `inputs` are the container's. */
  constructor(container: ContainerLifecycle, secrets: Secrets, inputs: Inputs = {}) {
    this.#container = container;
    this.secrets = secrets;
    this.#inputs = Object.fromEntries(Object.entries(inputs).map(([token, value]) => [token.normalize(), value]));
    Object.values(inputs).forEach((value) => container.borrow(value));
  }

  get isIdle(): boolean {
    return this.#users === 0;
  }

  get singletons(): Node[] {
    return [...this.nodes.values()].filter(({ singleton }) => singleton);
  }

  add(recipe: Recipe, builders: Builders): Node {
    const { id, scope } = recipe;
    const node = new Node(this, recipe, builders, isPlain(recipe, builders));
    if (scope === 'singleton') node.singleton = new SingletonCache(new BuildContext(this, this.#container));
    if (scope === 'scoped') node.slot = this.#slots++;
    if (recipe.usesCurrent) this.#container.currentScope.enable(recipe);
    if (recipe.input) this.#addInput(node);
    node.get = getterOf(node);
    this.nodes.set(id, node);
    if (!id.startsWith('@') && !id.includes('#')) this.tokens[id] = node;
    return node;
  }

  /** Adds the node that `getAll` and `@all` get, and that `@lookup` chooses from. `members` has each token's count. */
  addCollection(tag: string, members: ReadonlyMap<string, number>): Node {
    const needs = [...members].flatMap(([token, count]) => (count ? token : []));
    const build: Getter = (context) => {
      const services = [];
      for (const member of node.needs) {
        for (let count = members.get(member.recipe.id)!; count > 0; count--) services.push(member.get(context));
      }
      return services;
    };
    const node = this.add({ id: `@${tag}`, needs, members }, { build });
    return node;
  }

  /** Says that it is a part, once its nodes are added. The inputs outside the part are still taken, and never read. */
  restrictTo(part: Part): void {
    this.#part = part;
    this.#outside = new Set(part.outside.filter((id) => !this.nodes.has(id)));
    // In compiled wiring, a member may be bound only for a case that was not selected.
    for (const [id, { recipe }] of this.nodes) {
      if (![...(recipe.members?.keys() ?? [])].some((token) => this.#outside.has(token))) continue;
      this.nodes.delete(id);
      this.#outside.add(id);
    }
    for (const [token, scope] of part.inputs ?? []) if (this.#outside.has(token)) this.#takeInput(token, scope);
  }

  /** Throws if the container was given an input that is not a binding with `input: true` and `scope: singleton`. */
  checkInputs(): void {
    const stray = Object.keys(this.#inputs).find((token) => !this.#singletonInputs.includes(token));
    if (stray !== undefined) this.#unknown(stray, 'an input with scope: singleton', this.#singletonInputs);
  }

  /**
   * The problems of the variables. `onDemand` lists the lazy tokens that only cases of selects need. If no selected
   * case needs one of them, its problems are left out here, and are thrown when it is asked for.
   */
  problemsOf(variables: Variables, onDemand: readonly string[]): Problem[] {
    if (!variables.problems().length) return [];
    const unneeded = this.#unneeded(onDemand);
    for (const id of unneeded) {
      const problems = variables.problems((token) => token === id);
      if (!problems.length) continue;
      // A select that names no case has no node.
      const node = this.nodes.get(id) ?? this.add({ id, lazy: true }, { build: () => null });
      node.problems = problems;
    }
    return variables.problems((token) => !unneeded.has(token));
  }

  node(id: string): Node {
    return this.nodes.get(id)!;
  }

  /** The node that an identifier leads to, if there is one. Of several, the first. */
  search(identifier: unknown): Node | undefined {
    // An accented letter has two spellings.
    const exact =
      typeof identifier === 'string' ? (this.tokens[identifier] ?? this.tokens[identifier.normalize()]) : undefined;
    return exact ?? this.#candidates(identifier)[0];
  }

  /** The one node that a token or other identifier leads to. Throws if there is none, or several. */
  find(identifier: unknown): Node {
    return (typeof identifier === 'string' && this.tokens[identifier]) || this.#findOne(identifier);
  }

  /** The node that gives a tag's members. If the identifier names no tag, it gives the matching tokens, if any. */
  collection(identifier: unknown): Node {
    this.checkCollectionInPart(identifier);
    const name = this.#nameFor(identifier);
    const tag = name === undefined ? undefined : this.nodes.get(`@${name}`);
    if (tag && (name === identifier || tag.recipe.members!.size)) return tag;
    const tokens = this.#candidates(identifier).map(({ recipe }) => recipe.id);
    if (!tokens.length && typeof identifier !== 'string') {
      // The entry of `identifiers` that maps it may not be imported.
      if (this.#part && !tag) refuseUnmapped(this.#part, label(identifier));
      this.#warnOfEmpty(label(identifier), name);
    }
    const id = `(${tokens.join(', ')})`;
    return this.nodes.get(`@${id}`) ?? this.addCollection(id, new Map(tokens.map((token) => [token, 1])));
  }

  findMember(tag: string, token: string): Node {
    const members = this.nodes.get(`@${tag}`)?.recipe.members ?? new Map<string, number>();
    const name = String(token).normalize();
    return members.has(name) ? this.node(name) : this.#unknown(token, `tagged ${tag}`, [...members.keys()]);
  }

  /** The objects of a new scope, with its inputs among them. */
  objectsWith(inputs: Inputs | undefined): unknown[] {
    const objects = new Array<unknown>(Math.min(this.#slots, FIRST_SLOTS));
    for (const token in inputs) objects[this.#inputSlots[token] ?? this.#inputSlot(token)] = inputs[token];
    return objects;
  }

  retain(): void {
    this.#users++;
  }

  release(): Promise<void> | undefined {
    return --this.#users === 0 ? this.onIdle?.() : undefined;
  }

  /** Refuses a collection of which a part may hold only some members. */
  protected checkCollectionInPart(identifier: unknown): void {
    if (!this.#part) return;
    const name = this.identifiers.nameFor(identifier) ?? refuseUnmapped(this.#part, label(identifier));
    const id = this.#outside.has(`@${name}`) || this.nodes.has(`@${name}`) ? `@${name}` : name;
    if (this.#outside.has(id)) refuseOutside(this.#part, id);
  }

  /** Throws the problem of asking for a token that nothing binds. */
  protected unbound(token: string): never {
    if (this.off.has(token)) {
      const hint = `Its key when is off. Set ${this.off.get(token)} to turn it on.`;
      fail('unknown-token', `"${token}" is not bound`, {}, { token, hint });
    }
    const outside = [token, `@${token}`].find((id) => this.#outside.has(id));
    if (outside) refuseOutside(this.#part!, outside);
    const tokens = this.ambiguous.get(token);
    if (!tokens) return this.#unknown(token, 'bound', Object.keys(this.tokens));
    const hint = `Ask for one of ${some(tokens)}, or bind the token in the config.`;
    return fail('ambiguous-name', `several scanned classes go by "${token}"`, {}, { token, hint });
  }

  /** The token that an identifier names, else the members of the tag that it is mapped to, or the tokens of its class. */
  #candidates(identifier: unknown): Node[] {
    const { identifiers, tokens } = this;
    if (identifiers.clashes(identifier)) return [];
    const name = identifiers.nameFor(identifier);
    if (name === undefined) return identifiers.tokensOfClass(identifier).flatMap((token) => tokens[token] ?? []);
    if (tokens[name]) return [tokens[name]];
    const tag = identifiers.mapped(identifier) === undefined ? undefined : this.nodes.get(`@${name}`);
    return [...(tag?.recipe.members?.keys() ?? [])].map((token) => this.node(token));
  }

  #findOne(identifier: unknown): Node {
    const node = this.search(identifier);
    if (!node && this.#part && this.#nameFor(identifier) === undefined) refuseUnmapped(this.#part, label(identifier));
    if (!node) return this.unbound(this.#nameFor(identifier) ?? label(identifier));
    const candidates = this.#candidates(identifier);
    if (candidates.length < 2 || !candidates.includes(node)) return node;
    const hint = `Ask for one of ${some(candidates.map(({ recipe }) => recipe.id))}, or use getAll.`;
    return fail('ambiguous-name', `several tokens bind ${label(identifier)}`, {}, { hint });
  }

  #nameFor(identifier: unknown): string | undefined {
    if (!this.identifiers.clashes(identifier)) return this.identifiers.nameFor(identifier);
    const hint = 'Use the same symbol everywhere, or map each to a token of its own under identifiers.';
    return fail('ambiguous-name', `this ${label(identifier)} is not the one that the wiring uses`, {}, { hint });
  }

  /** A symbol or class finds its members by convention, so an empty list may well mean that the convention failed. */
  #warnOfEmpty(asked: string, name = asked): void {
    if (this.#warned.has(asked)) return;
    this.#warned.add(asked);
    const tags = [...this.nodes.values()].filter(({ recipe }) => recipe.members?.size && !recipe.id.startsWith('@('));
    const known = choices(
      name,
      tags.map(({ recipe }) => recipe.id.slice(1)),
      'The tags are',
    );
    const cure = 'Map it to its tag under identifiers or, if it may be empty, pass the tag as a string.';
    warn(this.secrets.hide(`getAll finds nothing for ${asked}. ${known} ${cure}`));
  }

  #unknown(name: unknown, wanted: string, known: readonly string[]): never {
    const token = this.secrets.hide(String(name));
    const hint = choices(String(name), known, 'Known:');
    return fail('unknown-token', `"${token}" is not ${wanted}`, {}, { token, hint });
  }

  #unneeded(onDemand: readonly string[]): Set<string> {
    const unneeded = new Set(onDemand);
    const needed = new Set([...this.nodes.values()].filter((it) => !it.recipe.members && !unneeded.has(tokenOf(it))));
    for (const { recipe } of needed) {
      for (const id of [...(recipe.needs ?? []), ...(recipe.uses ?? [])]) {
        unneeded.delete(id);
        if (this.nodes.has(id)) needed.add(this.node(id));
      }
    }
    return unneeded;
  }

  #inputSlot(token: string): number {
    return this.#inputSlots[token.normalize()] ?? this.#unknown(token, 'an input', Object.keys(this.#inputSlots));
  }

  /** An input that a test has overridden is a transient. Its value is still accepted, so that calling code need not change. */
  #addInput(node: Node): void {
    const token = tokenOf(node);
    const { scope } = node.recipe;
    this.#takeInput(token, scope, node.slot);
    if (scope === 'singleton' || scope === 'scoped') node.builders = { build: this.#inputBuilder(node, token) };
  }

  #takeInput(token: string, scope: Lifetime | undefined, slot?: number): void {
    if (scope !== 'singleton') this.#inputSlots[token] = slot ?? this.#slots++;
    if (scope !== 'scoped') this.#singletonInputs.push(token);
  }

  /** The build function of an input. A scope caches the inputs that it was given, so it calls this only for a missing one. */
  #inputBuilder(node: Node, token: string): Getter {
    const taker = node.singleton ? `createContainer({ inputs: { ${token} } })` : `createScope({ ${token} })`;
    return () => {
      const value = node.singleton && Object.hasOwn(this.#inputs, token) ? this.#inputs[token] : undefined;
      if (value !== undefined) return value;
      throw nodeFailure(node, 'needs-scope', 'is an input that was not given', { hint: `Give it to ${taker}.` });
    };
  }
}
