import type { Evaluate } from '../inversify/engine/transient-resolver.js';
import type { Step } from '../model/plan/plan.js';
import type { Evaluator } from './evaluator.js';

type Constructor = new (...args: unknown[]) => unknown;

/** A call that spells out its arguments is much faster than a spread. */
function constructing(Class: Constructor, args: Evaluate[]): Evaluate {
  const [a, b, c] = args as [Evaluate, Evaluate, Evaluate];
  if (args.length === 0) return () => new Class();
  if (args.length === 1) return (context, held) => new Class(a(context, held));
  if (args.length === 2) return (context, held) => new Class(a(context, held), b(context, held));
  if (args.length === 3) return (context, held) => new Class(a(context, held), b(context, held), c(context, held));
  return (context, held) => new Class(...args.map((arg) => arg(context, held)));
}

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
  if (source.kind === 'factory') {
    const values = evaluator.list(args);
    return (context, held) => Reflect.apply(value, owner, values(context, held));
  }
  return constructing(
    value as unknown as Constructor,
    args.map((arg) => evaluator.value(arg)),
  );
}
