import { Wiring } from 'castlist/runtime';

/**
 * Wires a config of random-graph.ts with the calls that a module of format 1 makes. Nothing writes that format any more.
 * It had no `calls`, so those are left out.
 */
export function formatOneContainer({ bindings }, variables, parts) {
  const wiring = new Wiring({ variables });
  const getters = { request: wiring.add({ id: 'request', scope: 'scoped', input: true, borrowed: true }, () => null) };

  function add(id, { scope, lazy }, { class: type, factory, args, props, init }, inner) {
    const tokenOf = (arg) => (arg === '@inner' ? inner : /n\d+|request/.exec(arg)[0]);
    const references = args.filter((arg) => arg.startsWith('@'));
    const valueOf = (arg, context) => {
      if (!references.includes(arg)) return arg;
      if (arg.startsWith('@later')) return () => context.later(tokenOf(arg));
      const service = getters[tokenOf(arg)](context);
      return arg.startsWith('@all') ? [service] : service;
    };
    const made = parts[(type ?? factory).split('#')[1]];
    const recipe = {
      id,
      scope,
      lazy,
      factory: !!factory,
      needs: references.filter((arg) => !arg.startsWith('@later')).map(tokenOf),
      uses: references.filter((arg) => arg.startsWith('@later')).map(tokenOf),
      init: init && [init],
      props: props && (() => props),
      load: lazy && (async () => {}),
    };
    getters[id] = wiring.add(recipe, (context) => {
      const values = args.map((arg) => valueOf(arg, context));
      return factory ? made(...values) : new made(...values);
    });
  }

  for (const [token, binding] of Object.entries(bindings).filter(([, { cases }]) => cases)) {
    add(binding.wrap ? `${token}#0` : token, binding, binding.cases[variables[token]]);
    if (binding.wrap) add(token, binding, binding.wrap[0], `${token}#0`);
  }
  return wiring.container();
}
