import { relative, resolve } from 'node:path';
import { array, block, comment, enclose, Identifiers, quote } from '../emit/code.js';
import { Imports } from '../emit/imports.js';
import type { NamedTypes } from '../emit/locate-types.js';
import type { Output } from '../emit/output.js';
import { StepTypeWriter } from '../emit/step-type-writer.js';
import { Dependencies } from '../model/plan/dependencies.js';
import type { Plan } from '../model/plan/plan.js';
import type { Position } from '../model/position.js';
import type { Survey } from '../planner/survey.js';
import { wantedByCases } from '../planner/variables/on-demand.js';
import { isTypeScript } from '../project/file-kinds.js';
import { slashes } from '../project/paths.js';
import { BindingWriter } from './binding-writer.js';
import type { ModuleContext } from './module-context.js';
import { servicesInterface } from './services-interface.js';

/** What `prepare` finds out before a module is written. */
export interface Prepared {
  output: Output;
  named: NamedTypes;
  casts: ModuleContext['casts'];
}

/** Returns the code if the output is TypeScript, and an empty string if it is JavaScript. */
type Typed = (code: string) => string;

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
  const types = new StepTypeWriter(imports, named);
  const plans = surveys.map(({ plan }) => plan);
  const services = servicesInterface(plans, types);
  return paragraphs([[heading('types'), ...imports.statements()].join('\n'), services, ...types.helpers]);
}

/** Writes config positions as calls of a helper `at(line, column, file)`, whose default file is the commonest one. */
function placesOf({ plan, folder }: Survey, typed: Typed): { place: ModuleContext['place']; helper: string | false } {
  // Paths start from the config's folder, so that the bytes do not depend on where the command is run.
  const fileOf = (at: Position): string => slashes(relative(folder, resolve(at.file!)));
  const main = commonest([...plan.services.values()].map(({ binding }) => fileOf(binding.at)));
  const number = typed(': number');
  return {
    place(at) {
      const file = fileOf(at);
      return {
        code: `at(${at.line}, ${at.column}${file === main ? '' : `, ${quote(file)}`})`,
        text: `${file}:${at.line}`,
      };
    },
    helper:
      main !== undefined &&
      `const at = (line${number}, column${number}, file = ${quote(main)}) => ({ file, line, column });`,
  };
}

function gettersOf(dependencies: Dependencies, identifiers: Identifiers): Map<string, string> {
  const called = new Set([...dependencies.ids].flatMap((id) => (id.startsWith('@') ? [] : dependencies.needs(id))));
  return new Map([...called].map((id) => [id, identifiers.take(id.replace(/^@/, 'all-').replace(/#\d+$/, '-inner'))]));
}

/** The argument of `wiring.container`, if it needs one. */
function summaryOf(plan: Plan): string {
  const list = (tokens: readonly string[]): string => array(tokens.map(quote));
  const onDemand = wantedByCases(plan);
  const ambiguous = [...(plan.ambiguous ?? [])].map(([name, tokens]) => `[${quote(name)}, ${list(tokens)}]`);
  const fields = [];
  if (onDemand.length) fields.push(`onDemand: ${list(onDemand)}`);
  if (ambiguous.length) fields.push(`ambiguous: ${array(ambiguous)}`);
  if (plan.part) {
    const { only, outside, inputs = [] } = plan.part;
    const part = [`only: ${list(only)}`, `outside: ${list(outside)}`];
    if (inputs.length) part.push(`inputs: ${array(inputs.map(list))}`);
    fields.push(`part: ${enclose('{', part, '}')}`);
  }
  return fields.length ? enclose('{', fields, '}') : '';
}

/** A module that wires one environment with plain imports and `new`. */
export function wiringModule(survey: Survey, { output, named, casts }: Prepared, sync: boolean): string {
  const { name, plan } = survey;
  const identifiers = new Identifiers();
  const imports = new Imports(output, identifiers);
  const types = isTypeScript(output.path) ? new StepTypeWriter(imports, named) : undefined;
  const typed: Typed = (code) => (types ? code : '');
  const { place, helper } = placesOf(survey, typed);
  const dependencies = new Dependencies(plan);
  const getters = gettersOf(dependencies, identifiers);
  const conditional = [...plan.services.values()].filter(({ when }) => when);
  const conditions = new Map(conditional.map(({ token }) => [token, identifiers.take(`has-${token}`)]));

  const context = { identifiers, imports, types, casts, sync, getters, conditions, place };
  const bindings = new BindingWriter(plan, dependencies, context).paragraphs();
  const services = types && servicesInterface([plan], types);

  const namesGet = bindings.some((code) => /^ *(const|let) \S+: Get</m.test(code));
  const names = `CompiledWiring${typed(`, type CompiledOptions, type Container${namesGet ? ', type Get' : ''}`)}`;
  const preloads = new Set(plan.preload.map(({ module }) => `import ${quote(imports.specifier(module))};`));
  const result = sync ? 'Container<Services>' : 'Promise<Container<Services>>';
  const signature = `createContainer(options${typed('?: CompiledOptions<Services>')})${typed(`: ${result}`)}`;
  const body = [
    'const wiring = new CompiledWiring(options);',
    ...bindings,
    `return wiring.container${typed('<Services>')}(${summaryOf(plan)});`,
  ];
  const only = plan.part?.only.map((it) => ` --only ${it}`) ?? [];
  return paragraphs([
    [
      heading(`compile --env ${name}${only.join('')}${sync ? ' --sync' : ''}`),
      `import { ${names} } from 'castlist/runtime';`,
      ...preloads,
      ...imports.statements(),
    ].join('\n'),
    services ?? false,
    ...(types?.helpers ?? []),
    helper,
    block(`export ${sync ? '' : 'async '}function ${signature}`, [body.join('\n\n')]),
  ]);
}
