import type { Evaluate } from '../inversify/engine/transient-resolver.js';
import type { Step } from '../model/plan/plan.js';
import type { Evaluator } from './evaluator.js';

type Constructor = new (...args: unknown[]) => unknown;

/** The function that creates a step's object. Its props are set later. */
export function makerOf({ source, loaded, args }: Step, evaluator: Evaluator): Evaluate {
  if ('value' in source) return evaluator.value(source.value);
  if (source.kind === 'method') {
    const service = evaluator.value(source.service);
    const values = evaluator.list(args);
    return (context, held) => {
      const target = service(context, held) as Record<string, unknown> | undefined;
      const method = target?.[source.method];
      if (typeof method !== 'function') throw new TypeError(`"${source.service.name}" has no method ${source.method}`);
      return Reflect.apply(method, target, values(context, held));
    };
  }
  // This is never called: the runtime supplies an input, and a lazy class gets a new function once it is loaded.
  if (!loaded) return () => null;
  const { value, owner } = loaded;
  const values = evaluator.list(args);
  if (source.kind === 'factory') return (context, held) => Reflect.apply(value, owner, values(context, held));
  return (context, held) => new (value as unknown as Constructor)(...values(context, held));
}
