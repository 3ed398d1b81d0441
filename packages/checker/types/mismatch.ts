import type { Name, Value } from '../../model/definitions.js';
import { isToken } from '../../model/keys.js';
import { showText } from '../../model/values.js';
import { problem, type Problem } from '../../runtime/problem.js';
import type { StepClaim } from './proof.js';
import type { Diagnostic } from './tsc.js';

/** The numbers of TypeScript's diagnostics, by what they mean here. */
export const CODES = {
  count: [2554, 2555, 2556, 2575],
  abstract: [2511],
  notAClass: [2350, 7009],
  hiddenConstructor: [2673, 2674],
  noMember: [2339, 2551, 7053],
  hiddenMember: [2341, 2445],
  readOnly: [2540],
  /** A result that depends on itself through `@later` is taken as any. */
  circular: [2502, 7022, 7023],
  needsTypeArguments: [2314, 2707],
  notAType: [2503, 2694, 2702, 2709, 2713, 2724, 2749],
  noModule: [2306, 2307, 2580, 2591, 2792, 7016],
  noExport: [1192, 2305, 2459, 2460, 2613, 2614, 2694, 2724],
};

function subjectOf({ step: { source, loaded } }: StepClaim): string {
  if (source.kind === 'method') return `@${source.service.name}#${source.method}`;
  if ('name' in source) return loaded!.members.join('.').replace(/^default$/, source.name.text);
  return source.kind === 'alias' ? show(source.value) : 'its value';
}

function show(value: Value | undefined): string {
  if (value?.kind === 'variable') return showText(value);
  if (value?.kind !== 'reference') return 'the value';
  const name = value.name.includes('#') ? 'inner' : value.name;
  return value.mode === 'get' ? `@${name}` : `@${value.mode}(${name})`;
}

const pathText = (path: readonly (string | number)[]): string =>
  path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step)).join('');

/** Where a value stands, in words. */
function slotOf(claim: StepClaim): string {
  const { kind, path = [] } = claim;
  const [first, ...rest] = path;
  if (kind === 'props') return `the property ${pathText(path)} of ${subjectOf(claim)}`;
  if (kind === 'implements') return `${pathText(path)} in its value`;
  return `${rest.length ? `${pathText(rest)} in ` : ''}argument ${Number(first) + 1} of ${subjectOf(claim)}`;
}

function cure(value: Value | undefined, wanted: string): string {
  if (value?.kind === 'reference' && value.mode === 'optional') return 'It is undefined where nothing binds it.';
  if (value?.kind === 'literal' && typeof value.value === 'string' && isToken(value.value) && /^[A-Z]/.test(wanted)) {
    return `For a service, write '@${value.value}'.`;
  }
  if (value?.kind !== 'variable' || value.type !== 'text') return '';
  const type = /^number\b/.test(wanted) ? 'int' : /^boolean\b/.test(wanted) ? 'bool' : undefined;
  return type
    ? `A variable is text unless it has a type: \${${type}:${value.name}}.`
    : 'A variable may hold any text. For a fixed set, use select and cases.';
}

/** What is wrong, and a hint. Without one, the compiler's own reasons serve. */
function words(claim: StepClaim, code: number, text: string): [string, string?] {
  const head = text.split('\n')[0]!;
  const { kind, value, path, step, service } = claim;
  const subject = subjectOf(claim);
  const is = (codes: number[]): boolean => codes.includes(code);
  const result = step.source.kind === 'class' || 'value' in step.source ? subject : `what ${subject} returns`;

  if (is(CODES.abstract)) return [`${subject} is abstract`, 'Name a class that extends it.'];
  if (is(CODES.hiddenConstructor))
    return [`the constructor of ${subject} is not public`, 'Use the key factory with a static method.'];
  if (is(CODES.notAClass)) return [`${subject} is a function, not a class`, 'To call it, use the key factory.'];
  if (kind === 'result') return [`the factory ${subject} returns nothing`, 'A factory must return the service.'];
  if (kind === 'init' || kind === 'dispose') {
    const fault = is(CODES.count)
      ? 'needs arguments'
      : is(CODES.noMember)
        ? 'does not exist'
        : is(CODES.hiddenMember)
          ? 'is not public'
          : 'is not a method';
    return [`its ${kind} method ${path![0]} of ${result} ${fault}`, head];
  }
  if (is(CODES.count)) {
    const expected = /^Expected (.*?) arguments?/.exec(head)?.[1];
    const given = `is given ${step.args.length} ${step.args.length === 1 ? 'argument' : 'arguments'}`;
    return expected
      ? [`${subject} ${given}, but takes ${expected.replace('-', ' to ')}`, 'List them in args, in order.']
      : [`${subject} ${given}`, head];
  }
  if (kind === 'props' && (is(CODES.noMember) || is(CODES.hiddenMember) || is(CODES.readOnly))) {
    const fault = is(CODES.noMember) ? 'does not exist' : is(CODES.readOnly) ? 'is read-only' : 'is not public';
    return [`the property ${path![0]} of ${result} ${fault}`, head];
  }
  if (kind === 'call')
    return [`${subject} ${is(CODES.noMember) ? 'does not exist' : 'cannot be called with these arguments'}`, head];
  if (kind === 'implements' && !path) return [`${result} does not have the type ${service.implements!.text}`, head];
  if (path && /may only specify known properties/.test(text)) {
    const slot =
      kind === 'implements' && path.length === 1
        ? service.implements!.text
        : slotOf({ ...claim, path: path.slice(0, -1) });
    return [`${slot} has no property ${path.at(-1)}`, /Did you mean.*/.exec(text)?.[0]];
  }
  const [, found, wanted] =
    /^(?:Argument of t|T)ype '(.*?)' is not assignable to (?:parameter of )?type '(.*?)'(?:\.| with)(.*)$/.exec(head) ??
    [];
  if (!wanted) return [`${show(value)} does not fit as ${slotOf(claim)}`, head];
  return [
    `${slotOf(claim)} must be ${wanted}, but ${show(value)} is ${found}`,
    `${/Did you mean.*/.exec(head)?.[0] ?? ''} ${cure(value, wanted)}`.trim(),
  ];
}

/** A diagnostic of the proof, in words about the binding. */
export function mismatch(claim: StepClaim, { code, text }: Diagnostic): Problem {
  const { token } = claim.service;
  const said = text.replace(/import\("[^"]*"(, \{.*?\} \})?\)\./g, '');
  const [message, hint] = words(claim, code, said);
  const reasons = said.split('\n').slice(1);
  const lines = [hint, ...reasons.slice(0, 5).map((line) => line.trim())].filter(Boolean);
  return problem('type-mismatch', `"${token}": ${message}`, claim.at, {
    token,
    hint: lines.join('\n') || 'Change the config, or the type in the code.',
  });
}

/** A diagnostic about the name in an `implements`. */
export function badTypeName({ text: name, at }: Name, { code, text }: Diagnostic): Problem {
  const near = /Did you mean.*/.exec(text)?.[0];
  return CODES.noModule.includes(code)
    ? problem('module-not-found', `implements names ${name}, for whose module TypeScript finds no types`, at, {
        hint: 'Install the package, or its @types.',
      })
    : problem('export-not-found', `implements names ${name}, which is not a type that its module exports`, at, {
        hint: near ?? 'Name an exported interface, type or class.',
      });
}
