/** Seeded projects whose types are hard to tell apart: few names, many routes to each, generics and inheritance. */

const NAMES = ['Repo', 'Store', 'User', 'Clock'];

export function randomProject(seed, size = 7) {
  let state = seed * 2654435761;
  const random = (count) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * count);
  const pick = (items) => items[random(items.length)];
  const files = {};
  /** Each way to import a type so far: its module, the path of its export, and what it is. */
  const routes = [];

  for (let index = 0; index < size; index++) {
    const name = `m${index}`;
    const lines = [];
    const locals = [];
    let imports = 0;

    const spell = (route, asValue) => {
      if (!route.module) return route.path.join('.');
      const from = pick([`'./${route.module}.js'`, `'@app/${route.module}'`, `'#${route.module}'`]);
      const [first, ...rest] = route.path;
      const local = `I${imports++}`;
      const type = asValue ? '' : pick(['', 'type ']);
      const form = random(asValue === undefined ? 4 : 3);
      if (form === 3) return `import(${from}).${route.path.join('.')}`;
      if (form === 2) {
        lines.push(`import ${type}* as ${local} from ${from};`);
        return [local, ...route.path].join('.');
      }
      lines.push(`import ${type}${first === 'default' && form ? local : `{ ${first} as ${local} }`} from ${from};`);
      return [local, ...rest].join('.');
    };
    /** `asValue` is true after a class's `extends`, and false in other heritage, where `import()` cannot stand. */
    const use = (route, variables, asValue, depth = 0) => {
      const omitted = route.defaulted && random(2);
      const args = route.generic && !omitted ? `<${anyType(variables, depth + 1)}>` : '';
      return spell(route, asValue) + args;
    };
    const anyType = (variables, depth = 0) => {
      const all = [...routes, ...locals].filter((it) => depth < 2 || !it.generic);
      if (variables.length && !random(3)) return pick(variables);
      if (!all.length || (depth && !random(6))) return pick(['string', 'number']);
      return use(pick(all), variables, undefined, depth) + (random(8) ? '' : '[]');
    };
    const among = (...kinds) => pick([...routes, ...locals].filter((it) => kinds.includes(it.kind)));

    const made = [];
    for (const [position, own] of NAMES.entries()) {
      if (!random(4)) continue;
      const generic = !random(3);
      const defaulted = generic && !random(3);
      const variables = generic ? ['T'] : [];
      const head = `${own}${generic ? `<T${defaulted ? ` = ${anyType([], 1)}` : ''}>` : ''}`;
      // The compiler must not be able to take one type for another by its shape.
      const mark = `${name}${own}?: ${generic ? 'T' : 'true'};`;
      let kind = pick(['interface', 'class', 'class', 'alias']);
      const target = among('interface', 'class');
      let text;
      if (kind === 'alias' && target) {
        text = `type ${head} = ${use(target, variables)};`;
      } else if (kind === 'class') {
        const base = random(3) ? among('class') : undefined;
        const contract = random(2) ? among('interface') : undefined;
        const parameters = [0, 1, 2].map((it) => `p${it}: ${anyType(variables)}${random(5) ? '' : ' | undefined'}`);
        const constructor = base && random(2) ? '' : `constructor(${parameters.join(', ')});`;
        const heritage = `${base ? ` extends ${use(base, variables, true)}` : ''}${contract ? ` implements ${use(contract, variables, false)}` : ''}`;
        text = `declare class ${head}${heritage} { ${mark} ${constructor} }`;
      } else {
        kind = 'interface';
        const base = random(2) ? among('interface') : undefined;
        text = `interface ${head}${base ? ` extends ${use(base, variables, false)}` : ''} { ${mark} }`;
      }

      const how = pick(['plain', 'plain', 'renamed', 'namespace', position ? 'plain' : 'default']);
      const exported = how === 'renamed' ? `${own}X` : how === 'default' ? 'default' : own;
      if (how === 'plain') lines.push(`export ${text}`);
      if (how === 'renamed') lines.push(text, `export { ${own} as ${exported} };`);
      if (how === 'default') lines.push(text, `export default ${own};`);
      if (how === 'namespace') lines.push(`export namespace ${own}s { export ${text} }`);
      const path = how === 'namespace' ? [`${own}s`, own] : [exported];
      locals.push({ kind, generic, defaulted, path: how === 'namespace' ? path : [own] });
      made.push({ kind, generic, defaulted, path, module: name });
    }
    files[`src/${name}.d.ts`] = `${lines.join('\n')}\nexport {};\n`;
    routes.push(...made);

    const barrel = `b${index}`;
    const starred = pick(routes)?.module;
    const passed = routes.filter((it) => it.module === starred && it.path[0] !== 'default');
    const single = pick(routes);
    const whole = pick(routes)?.module;
    if (!single) continue;
    files[`src/${barrel}.ts`] = `
      export * from './${starred}.js';
      export { ${single.path[0]} as One${index} } from './${single.module}.js';
      export * as all${index} from './${whole}.js';`;
    routes.push(
      ...routes
        .filter((it) => it.module === whole)
        .map((it) => ({ ...it, module: barrel, path: [`all${index}`, ...it.path] })),
      ...passed.map((it) => ({ ...it, module: barrel })),
      { ...single, module: barrel, path: [`One${index}`, ...single.path.slice(1)] },
    );
  }
  const classes = routes.filter((it) => it.kind === 'class' && it.module.startsWith('m'));
  return { files, classes: classes.map(({ module, path }) => ({ file: `src/${module}.d.ts`, path })) };
}
