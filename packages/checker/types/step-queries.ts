import { quote } from '../../emit/code.js';
import type { Value } from '../../model/definitions.js';
import type { StepClaim } from './proof-claims.js';
import type { StepProofWriter } from './step-proof-writer.js';

/** Only this many literal items of a list are queried. Later ones are assumed to have the same expected type. */
const MOST_ITEMS = 8;

function partsOf(value: Value): [key: string | number, part: Value][] {
  if (value.kind === 'map') return value.entries.map((it) => [it.key, it.value]);
  if (value.kind !== 'list') return [];
  return [...value.items.entries()].filter(([index, item]) => index < MOST_ITEMS || item.kind !== 'literal');
}

/** Queries whether the value of `claim`, or a part of it, meets an unresolved type. `wanted` is the expected type. */
export function askValue(writer: StepProofWriter, claim: StepClaim, wanted: string): string[] {
  const value = claim.value!;
  // A parameter that is left out is given nothing that could be wrong.
  if (value.kind === 'literal' && value.value === undefined) return [];
  if (value.kind !== 'list' && value.kind !== 'map')
    return [writer.ask('unresolved', claim, `$Unresolved<${wanted}, ${writer.typeOf(value).replace(/\n */g, ' ')}>`)];
  const within = partsOf(value).flatMap(([key, part]) => {
    const inner = { ...claim, value: part, path: [...(claim.path ?? []), key], at: part.at };
    return askValue(writer, inner, `$At<${wanted}, ${typeof key === 'string' ? quote(key) : key}>`);
  });
  return [writer.ask('unresolved', claim, `$IfUnresolved<${wanted}>`), ...within];
}

/** Queries a call's missing arguments and unresolved parameter types. `callee` is the type of what is called. */
export function askArguments(
  writer: StepProofWriter,
  claim: StepClaim,
  helper: '$NewTakes' | '$CallTakes',
  callee: string,
): string[] {
  if (writer.context.purpose === 'compile') return [];
  const { args, calls } = writer.step;
  const values = claim.call?.args ?? args;
  const suffix = claim.call ? calls.indexOf(claim.call) : '';
  const [given, takes] = [`${writer.name}$given${suffix}`, `${writer.name}$takes${suffix}`];
  return [
    `type ${given} = [${values.map((value) => writer.typeOf(value)).join(', ')}];`,
    `type ${takes} = ${helper}<${callee}, ${given}>;`,
    writer.ask('missing', claim, `$Missing<${takes}, ${given}>`),
    ...values.flatMap((value, index) => {
      const argument: StepClaim = { ...claim, kind: 'argument', value, path: [index], at: value.at };
      return askValue(writer, argument, `$At<${takes}, ${index}>`);
    }),
  ];
}

/** The type of the class, function or method that a step calls. */
function calleeType({ step: { source, loaded }, context, named }: StepProofWriter): string {
  if (source.kind !== 'method') return context.imports.typeOf(context.imports.target(loaded!));
  return `$At<${context.types.value(source.service, named)}, ${quote(source.method)}>`;
}

/** The type of the parameter list that a step's arguments go to. */
export function parametersOf(writer: StepProofWriter): string {
  const { source, args } = writer.step;
  const given = args.map((it) => writer.typeOf(it)).join(', ');
  return `${source.kind === 'class' ? '$NewTakes' : '$CallTakes'}<${calleeType(writer)}, [${given}]>`;
}

function askCallee(writer: StepProofWriter): string[] {
  const { step, name, named, context } = writer;
  const { source, loaded } = step;
  const claim = writer.claim('call');
  const callee = calleeType(writer);
  // A package that is declared with no body has no types either.
  const untyped = loaded?.module!.specifier
    ? `$IsAny<${callee}> extends true ? [any] : never`
    : `$IfUnresolved<${callee}>`;
  const isClass = source.kind === 'class';
  const generic = isClass
    ? `$Same<typeof ${name}$made, ${context.types.step(step, named)}> extends false`
    : `$IsGeneric<${callee}> extends true`;
  return [
    writer.ask('callee', claim, untyped),
    ...(isClass && !writer.declared ? [] : [writer.ask('generic', claim, `${generic} ? [any] : never`)]),
    ...askArguments(writer, claim, isClass ? '$NewTakes' : '$CallTakes', callee),
  ];
}

/** Queries the unresolved types behind a step's class, factory or value. */
export function askSource(writer: StepProofWriter): string[] {
  const { step, name, declared, builds } = writer;
  const made = `typeof ${name}$made`;
  const lines = builds ? askCallee(writer) : [];
  if (step.source.kind !== 'class')
    lines.push(writer.ask('unresolved', writer.claim('result'), `$IfUnresolved<${made}>`));
  if (!declared) return lines;
  if (step.source.kind === 'value')
    return [...lines, ...askValue(writer, writer.claim('implements', { value: step.source.value }), declared)];
  return [
    ...lines,
    writer.ask('unresolved', writer.claim('implements'), `$Unresolved<${declared}, $CleanAny<${made}>>`),
  ];
}
