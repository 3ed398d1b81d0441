import type { Recipe } from '../../runtime/node.js';
import { hasOwnConstructor } from '../decorators/metadata.js';
import type { Dependencies } from './dependencies.js';
import { edgesOf, type Service, type Step } from './plan.js';

const isAsync = (fn: unknown): boolean =>
  (fn as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === 'AsyncFunction';

/** Explains a failure that a missing `args` is likely to have caused. */
function missingArguments({ source, loaded, args }: Step): string | undefined {
  if (source.kind !== 'class' || !loaded || args.length) return undefined;
  let type = loaded.value;
  // A class with no constructor of its own takes the arguments of its base.
  while (!hasOwnConstructor(type) && Object.getPrototypeOf(type)?.prototype) type = Object.getPrototypeOf(type);
  if (!type.length) return undefined;
  const count = type.length === 1 ? '1 argument' : `${type.length} arguments`;
  return `The constructor of ${loaded.value.name} takes ${count} and was given none. List them in args.`;
}

/** The data that the runtime needs of a step. The live container and the compiler each add the code. */
export function recipeOf(step: Step, dependencies: Dependencies): Recipe {
  const { id, scope, source, loaded, lazy } = step;
  const factory = source.kind === 'factory' || source.kind === 'method';
  const init = step.init.map(({ name }) => name);
  const dispose = step.dispose.map(({ name }) => name);
  const methods = source.kind === 'class' ? loaded?.value.prototype : undefined;
  return {
    id,
    at: source.at,
    scope,
    needs: edgesOf(step).flatMap(({ to, deferred }) => (deferred ? [] : to)),
    uses: dependencies.uses(step),
    direct: scope === 'transient' && !factory && !init.length && !step.props.length && !(lazy && 'name' in source),
    factory,
    async: factory ? isAsync(loaded?.value) : init.some((name) => methods && name in methods && isAsync(methods[name])),
    borrowed: step.external || step.input || 'value' in source,
    input: step.input,
    lazy,
    init: init.length ? init : undefined,
    dispose: dispose.length ? dispose : undefined,
    hint: missingArguments(step),
  };
}

/** Each makes every scope larger, and a compiled `switch` longer. */
const MOST_QUICK = 32;

/** The steps that a scope has room for from its start, and builds without the runtime: inputs, and plain classes. */
export function quickSteps(steps: readonly Step[]): Set<Step> {
  const isPlain = ({ scope, source, init, dispose, props, lazy }: Step): boolean =>
    scope === 'scoped' && source.kind === 'class' && !(init.length || dispose.length || props.length || lazy);
  return new Set([...steps.filter(({ input }) => input), ...steps.filter(isPlain).slice(0, MOST_QUICK)]);
}

/** The recipe of the collection that `getAll` and `@all` get, and that `@lookup` chooses from. */
export const collectionOf = (tag: string, members: readonly Service[]): Recipe => ({
  id: `@${tag}`,
  needs: members.filter(({ count }) => count).map(({ token }) => token),
  members: new Map(members.map(({ token, count }) => [token, count])),
  direct: true,
});
