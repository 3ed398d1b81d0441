import { relative, resolve } from 'node:path';
import { isTypeScript } from '../loader/folders.js';
import type { Value } from '../model/definitions.js';
import type { Position } from '../model/position.js';
import type { Survey } from '../planner/survey.js';
import { slashes } from '../providers/paths.js';
import { BindingWriter } from './bindings.js';
import { block, comment, Identifiers, quote } from '../emit/code.js';
import { Imports, type Output } from '../emit/imports.js';
import { servicesInterface } from './services.js';
import type { NamedTypes } from '../emit/locate-types.js';
import { Types } from '../emit/types.js';

const heading = (command: string): string =>
  `${comment(`Written by "castlist ${command}". Edit the config and run that again; edits here are lost.`)}\n/* eslint-disable */`;

const paragraphs = (parts: (string | false)[]): string => `${parts.filter(Boolean).join('\n\n')}\n`;

function commonest(texts: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** A module that holds only the `Services` interface. */
export function typesModule(surveys: readonly Survey[], output: Output, named: NamedTypes): string {
  const imports = new Imports(output, new Identifiers());
  const types = new Types(imports, named);
  const services = servicesInterface(
    surveys.map(({ plan }) => plan),
    types,
  );
  return paragraphs([[heading('types'), ...imports.statements()].join('\n'), services, ...types.helpers]);
}

/** A module that wires one environment with plain imports and `new`. */
export function wiringModule(
  { name, plan, folder }: Survey,
  output: Output,
  named: NamedTypes,
  casts: ReadonlySet<Value>,
): string {
  const identifiers = new Identifiers();
  const imports = new Imports(output, identifiers);
  const types = isTypeScript(output.path) ? new Types(imports, named) : undefined;
  const typed = (code: string): string => (types ? code : '');

  // Paths start from the config's folder, so that the bytes do not depend on where the command is run.
  const fileOf = (at: Position): string => slashes(relative(folder, resolve(at.file!)));
  const mainFile = commonest([...plan.services.values()].map(({ binding }) => fileOf(binding.at)));
  const place = (at: Position): { code: string; text: string } => {
    const file = fileOf(at);
    return {
      code: `at(${at.line}, ${at.column}${file === mainFile ? '' : `, ${quote(file)}`})`,
      text: `${file}:${at.line}`,
    };
  };
  const writer = new BindingWriter(plan, { identifiers, imports, types, casts, place });
  const bindings = [...plan.services.values()].map((service) => writer.service(service));
  const tags = [...plan.tags.keys()].map((tag) => writer.tag(tag));
  const scope = writer.scopeClass();
  const services = types && servicesInterface([plan], types);

  const getter = [...bindings, ...tags].some((code) => /^ *(const|let) \S+: Getter</m.test(code))
    ? ', type Getter'
    : '';
  const names = `${scope ? 'Context, ' : ''}Wiring${typed(`, type CompiledOptions, type Container${getter}`)}`;
  const runtime = `import { ${names} } from 'castlist/runtime';`;
  const preloads = new Set(plan.preload.map(({ module }) => `import ${quote(imports.specifier(module))};`));
  const number = typed(': number');
  const signature = `createContainer(options${typed('?: CompiledOptions')})${typed(': Promise<Container<Services>>')}`;
  const body = [
    'const wiring = new Wiring(options);',
    ...bindings,
    ...tags,
    scope,
    `return wiring.container${typed('<Services>')}(${scope ? 'Scope' : ''});`,
  ];
  return paragraphs([
    [heading(`compile --env ${name}`), runtime, ...preloads, ...imports.statements()].join('\n'),
    services ?? false,
    ...(types?.helpers ?? []),
    mainFile !== undefined &&
      `const at = (line${number}, column${number}, file = ${quote(mainFile)}) => ({ file, line, column });`,
    block(`export async function ${signature}`, [body.filter(Boolean).join('\n\n')]),
  ]);
}
