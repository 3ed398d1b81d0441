import type { Value } from '../../model/definitions.js';
import type { Plan, Service, Step } from '../../model/plan/plan.js';
import type { StepProofWriter } from './step-proof-writer.js';

/** The step that constructs the object of `step`: itself, or the one that its aliases lead to. */
function classStep(step: Step, { services }: Plan): Step | undefined {
  const seen = new Set<Step>();
  let it: Step | undefined = step;
  while (it?.source.kind === 'alias' && !seen.has(it)) {
    seen.add(it);
    const value: Value = it.source.value;
    const target: Service | undefined =
      value.kind === 'reference' && !value.members ? services.get(value.name) : undefined;
    it = target?.variants.length === 1 && !target.implements ? target.variants[0]!.steps.at(-1) : undefined;
  }
  return it?.source.kind === 'class' && it.loaded?.module ? it : undefined;
}

/** A function that infers the type of `code` where `wanted` is expected. Errors in it are ignored. */
const inferred = (name: string, wanted: string | undefined, code: string): string =>
  `function ${name}() { return ${wanted ? `$get<{ it: ${wanted} }>().it = ` : ''}${code}; }`;

function madeLines(writer: StepProofWriter): string[] {
  const { step, name, declared, named, target, context } = writer;
  const made = `declare const ${name}$made`;
  if (writer.builds && step.source.kind !== 'class') {
    const wanted = declared && `${declared} | Promise<${declared}>`;
    return [inferred(`${name}$call`, wanted, writer.making()), `${made}: $Awaited<ReturnType<typeof ${name}$call>>;`];
  }
  const open = context.types.step(step, named);
  const source = context.types.isClosed(target.service) && classStep(step, target.survey.plan);
  if (!source) return [`${made}: ${open};`];
  // The constructor gets no arguments here, since they could only widen the inferred type arguments.
  const callee = writer.callee(source);
  const type = context.imports.typeOf(context.imports.target(source.loaded!));
  return [
    inferred(`${name}$bound`, declared, `new ${callee}()`),
    inferred(`${name}$free`, undefined, `new ${callee}()`),
    `${made}: $Bind<${type}, ${declared}, ${open}, ReturnType<typeof ${name}$bound>, ReturnType<typeof ${name}$free>>;`,
  ];
}

/**
 * Declares three constants for a step: `$made` has the type that its source returns, `$own` the type that its `props`
 * and methods are checked against, and the plain name the type that its users get. A wrong or unresolved type becomes
 * `any` for the users, so that each mistake is reported once.
 */
export function stepTypes(writer: StepProofWriter): string[] {
  const { name, declared, builds } = writer;
  const made = `$CleanAny<typeof ${name}$made>`;
  const own = `typeof ${name}$own`;
  return [
    ...madeLines(writer),
    `declare const ${name}$own: ${builds ? `$Present<${made}>` : made};`,
    `declare const ${name}: ${declared ? `$As<${own}, ${declared}>` : own};`,
  ];
}
