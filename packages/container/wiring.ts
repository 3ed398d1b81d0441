import { didYouMean, nearest } from '../runtime/nearest.js';
import type { Context } from '../runtime/context.js';
import type { Getter, Node, Recipe } from '../runtime/node.js';
import type { Place, ProblemCode } from '../runtime/problem.js';
import type { VariableSource, VariableType, VariableTypes } from '../runtime/variables.js';
import { Wiring, type CompiledOptions } from '../runtime/wiring.js';
import { Scopes } from './scopes.js';

const HINTS: Record<string, (name: string) => string> = {
  set: (name) => `Set it, or give a default: \${${name}:-...}.`,
  'a valid bool': () => 'Expected: true or false.',
  'a valid file': () => 'Expected: the path of a readable file.',
};

/**
 * A wiring that a reload may replace, and that may reach into a parent container. It also adds the hints for which the
 * runtime has no room.
 */
export class LiveWiring extends Wiring {
  readonly scopes: Scopes = new Scopes(this);
  override readonly Scope_: typeof Context = this.scopes.Scope;
  /** Finds what is not bound under exactly that token. */
  fallback?: (token: unknown) => Node | undefined;
  /** A reload has replaced it, and it has been disposed. */
  retired?: boolean;
  readonly #variables: VariableSource;

  constructor(options: CompiledOptions, root?: Context) {
    super(options, root);
    this.#variables = options.variables ?? process.env;
  }

  addNode(recipe: Recipe, build: Getter): Node {
    this.add(recipe, build);
    const node = this.nodes_.get(recipe.id)!;
    if (recipe.input) this.scopes.addInput(node);
    return node;
  }

  override search_(token: string): Node | undefined {
    return super.search_(token) ?? this.fallback?.(token);
  }

  override unknown(name: unknown, wanted: string, known: string[]): never {
    return super.unknown(name, wanted, known, didYouMean(nearest(String(name), known)));
  }

  /** A bad default is not blamed on its variable. The compiler refuses one, so the runtime need not tell them apart. */
  override read<T extends VariableType>(
    type: T,
    name: string,
    token: string,
    at: Place,
    fallback?: string,
  ): VariableTypes[T] {
    const byDefault = fallback !== undefined && !this.#variables[name];
    return super.read(type, byDefault ? `the default of ${name}` : name, token, at, fallback);
  }

  override report(code: ProblemCode, name: string, wanted: string, token: string, at: Place): void {
    super.report(code, name, wanted, token, at);
    if (HINTS[wanted]) Object.assign(this.faults_[name + wanted]!, { hint: HINTS[wanted](name) });
  }
}

/** The context that a `@later` or `@lookup` function asks: its holder's, until that one's wiring is gone. */
export const serving = (holder: Context): Context =>
  (holder.wiring_ as LiveWiring).retired && !holder.closed_ ? holder.root_ : holder;
