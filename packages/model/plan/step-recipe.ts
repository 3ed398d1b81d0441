import type { Recipe } from '../../runtime/recipe.js';
import type { Dependencies } from './dependencies.js';
import { edgesOf, neededBy, referencesOf, type Service, type Step } from './plan.js';

const isAsync = (fn: unknown): boolean =>
  (fn as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === 'AsyncFunction';

/** Explains a failure that a missing `args` is likely to have caused. */
function missingArguments({ source, loaded, args }: Step): string | undefined {
  if (source.kind !== 'class' || !loaded || args.length) return undefined;
  let type = loaded.value;
  // A class with no constructor of its own takes the arguments of its base. In doubt, there is no hint.
  const surelyInherits = (): boolean => !type.length && !String(type).includes('constructor');
  while (surelyInherits() && Object.getPrototypeOf(type)?.prototype) type = Object.getPrototypeOf(type);
  if (!type.length) return undefined;
  const count = type.length === 1 ? '1 argument' : `${type.length} arguments`;
  return `The constructor of ${loaded.value.name} takes ${count} and was given none. List them in args.`;
}

/** Whether a step's factory or one of its `init` methods is an async function. */
export function isKnownAsync({ source, loaded, init }: Step): boolean {
  if (source.kind !== 'class') return isAsync(loaded?.value);
  const methods = loaded?.value.prototype;
  return init.some(({ name }) => methods && name in methods && isAsync(methods[name]));
}

/** The data that the runtime needs of a step. The live container and the compiler each add the code. */
export function recipeOf(step: Step, dependencies: Dependencies): Recipe {
  const { id, scope, source, lazy } = step;
  const factory = source.kind === 'factory' || source.kind === 'method';
  const init = step.init.map(({ name }) => name);
  const dispose = step.dispose.map(({ name }) => name);
  const edges = edgesOf(step);
  return {
    id,
    at: source.at,
    scope,
    needs: neededBy(edges),
    uses: dependencies.uses(id, edges),
    factory,
    async: isKnownAsync(step),
    borrowed: step.external || step.input || 'value' in source,
    input: step.input,
    lazy,
    init: init.length ? init : undefined,
    stop: step.stop?.name,
    usesCurrent: referencesOf(step).some(({ mode }) => mode === 'current'),
    dispose: dispose.length ? dispose : undefined,
    hint: missingArguments(step),
  };
}

/** The count of each member of a tag, in order. */
export const countsOf = (members: readonly Service[]): Map<string, number> =>
  new Map(members.map(({ token, count }) => [token, count]));
