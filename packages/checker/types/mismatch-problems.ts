import type { Name, Value, Variable } from '../../model/definitions.js';
import type { Injection } from '../../model/injection.js';
import { label } from '../../runtime/identifier-table.js';
import { isToken } from '../../model/keys.js';
import type { Step } from '../../model/plan/plan.js';
import { showText } from '../../model/values.js';
import { display } from '../../project/paths.js';
import { problem, type Problem } from '../../runtime/problem.js';
import type { StepClaim } from './proof-claims.js';
import { CODES, type Diagnostic } from './compiler-diagnostics.js';
import { plainNames, requiredIn } from './printed-types.js';
import { calleeOf, resultOf, show, positionOf, sourceOf } from './claim-wording.js';

/** Without a hint, the compiler's own explanation is shown. */
type MessageAndHint = [message: string, hint?: string];

/** The prefix, such as `int`, that gives a variable the `wanted` type. A fractional default suggests `number`. */
function typeFor({ fallback, nested }: Variable, wanted: string): Variable['type'] | undefined {
  if (/^boolean\b/.test(wanted)) return 'bool';
  if (!/^number( \||$)/.test(wanted)) return /^(\{|.*\[\]( \||$))/.test(wanted) ? 'json' : undefined;
  const last = nested?.length === 1 ? nested[0] : undefined;
  if (typeof last === 'object') return last.type === 'number' ? 'number' : typeFor(last, wanted);
  return !fallback || /^\s*[+-]?\d+\s*$/.test(fallback) ? 'int' : 'number';
}

function hintFor(value: Value | undefined, wanted: string): string {
  if (value?.kind === 'reference' && value.mode === 'optional') return 'It is undefined where nothing binds it.';
  if (value?.kind === 'literal' && typeof value.value === 'string' && isToken(value.value) && /^[A-Z]/.test(wanted)) {
    return `For a service, write '@${value.value}'.`;
  }
  if (value?.kind !== 'variable' || value.type !== 'text') return '';
  const type = typeFor(value, wanted);
  return type
    ? `A variable is text unless it has a type: ${showText({ ...value, type })}.`
    : 'A variable may hold any text. For a fixed set, use select and cases.';
}

function wrongCount(claim: StepClaim, head: string, missing: string | undefined): MessageAndHint {
  const count = (claim.call ?? claim.step).args.length;
  const given = `${calleeOf(claim)} is given ${count} ${count === 1 ? 'argument' : 'arguments'}`;
  const expected = /^Expected (.*?) arguments?/.exec(head)?.[1];
  if (!expected) return [given, head];
  const message = `${given}, but takes ${expected.replace('-', ' to ')}`;
  const most = Number(/\d+$/.exec(expected));
  const key = claim.call ? 'calls' : 'args';
  if (count > most) return [message, `Remove ${count - most > 1 ? `the last ${count - most}` : 'it'} from ${key}.`];
  if (!missing) return [message, `List them in ${key}, in order.`];
  const names = requiredIn(plainNames(missing));
  return [`${message}, and so lacks ${names.join(', ')}`, `Add ${names.length > 1 ? 'them' : 'it'} to ${key}.`];
}

/** The injection of a parameter that gets undefined, because it has inversify's `@optional()` and nothing binds it. */
function unboundOptional({ kind, call, step, value, path = [] }: StepClaim): Injection | undefined {
  const isUndefined = kind === 'argument' && !call && value?.kind === 'literal' && value.value === undefined;
  const injection = isUndefined ? step.loaded?.decorations?.args[Number(path[0])] : undefined;
  return typeof injection === 'object' && injection.optional ? injection : undefined;
}

function wrongValue(claim: StepClaim, text: string): MessageAndHint {
  const { kind, value, path, service } = claim;
  const head = text.split('\n')[0]!;
  if (path && /may only specify known properties/.test(text)) {
    const position =
      kind === 'implements' && path.length === 1
        ? service.implements!.text
        : positionOf({ ...claim, path: path.slice(0, -1) });
    return [`${position} has no property ${path.at(-1)}`, /Did you mean.*/.exec(text)?.[0]];
  }
  const [, found, wanted] =
    /^(?:Argument of t|T)ype '(.*?)' is not assignable to (?:parameter of )?type '(.*?)'(?:\.| with)(.*)$/.exec(head) ??
    /^Property '.*?' is missing in type '(.*?)' but required in type '(.*)'\.$/.exec(head) ??
    /^Type '(.*?)' is missing the following properties from type '(.*?)': /.exec(head) ??
    [];
  if (!wanted) return [`${show(value)} does not fit as ${positionOf(claim)}`, head];
  const optional = unboundOptional(claim);
  if (optional) {
    return [
      `${positionOf(claim)} must be ${wanted}, but it has @optional(), and "${label(optional.identifier)}" is not bound`,
      'Bind it, or let the parameter be undefined with a ? after its name.',
    ];
  }
  const hint = / is missing /.test(head) ? head : `${/Did you mean.*/.exec(head)?.[0] ?? ''} ${hintFor(value, wanted)}`;
  // Two unexported types with one name are printed alike, so each is told apart by the file that uses it.
  const giver = value?.kind === 'reference' ? claim.survey.plan.services.get(value.name) : undefined;
  const named = (type: string | undefined, step: Step | undefined): string | undefined => {
    const file = found === wanted && step?.loaded?.module?.file;
    return file ? `${type} (as in ${display(file)})` : type;
  };
  const given = named(found, giver?.variants[0]?.steps.at(-1));
  return [`${positionOf(claim)} must be ${named(wanted, claim.step)}, but ${show(value)} is ${given}`, hint.trim()];
}

/** What is wrong with a member that the config names, if the diagnostic is about one. */
function memberError(code: number): string | undefined {
  if (CODES.noMember.includes(code)) return 'does not exist';
  if (CODES.hiddenMember.includes(code)) return 'is not public';
  return CODES.readOnly.includes(code) ? 'is read-only' : undefined;
}

function words(claim: StepClaim, code: number, text: string, missing: string | undefined): MessageAndHint {
  const head = text.split('\n')[0]!;
  const { kind, value, path, service } = claim;
  const [source, result, fault] = [sourceOf(claim), resultOf(claim), memberError(code)];
  const is = (codes: number[]): boolean => codes.includes(code);

  if (is(CODES.abstract)) return [`${source} is abstract`, 'Name a class that extends it.'];
  if (is(CODES.hiddenConstructor))
    return [`the constructor of ${source} is not public`, 'Use the key factory with a static method.'];
  if (is(CODES.notAClass)) return [`${source} is a function, not a class`, 'To call it, use the key factory.'];
  if (kind === 'result') return [`the factory ${source} returns nothing`, 'A factory must return the service.'];
  if (kind === 'init' || kind === 'stop' || kind === 'dispose') {
    const why = is(CODES.count) ? 'needs arguments' : (fault ?? 'is not a method');
    return [`its ${kind} method ${path![0]} of ${result} ${why}`, head];
  }
  if (is(CODES.count)) return wrongCount(claim, head, missing);
  if (value?.kind === 'reference' && value.members) {
    if (is(CODES.maybeAbsent)) return [`${show(value)} goes through a member that may be missing`, head];
    // On a line of props, the member at fault may be the property.
    const isRead = kind !== 'props' || path!.length > 1 || !head.includes(`'${path![0]}'`);
    if (fault && isRead) return [`${show(value)} ${fault}`, head];
  }
  if (kind === 'props' && fault) return [`the property ${path![0]} of ${result} ${fault}`, head];
  if (kind === 'call') return [`${calleeOf(claim)} ${fault ?? 'cannot be called with these arguments'}`, head];
  if (kind === 'implements' && !path) return [`${result} does not have the type ${service.implements?.text}`, head];
  return wrongValue(claim, text);
}

/** Rewords a compiler error as a problem of the binding. `missing` is the tuple of parameters that got no argument. */
export function mismatch(claim: StepClaim, { code, text }: Diagnostic, missing?: string): Problem {
  const { token } = claim.service;
  const said = plainNames(text);
  const [message, hint] = words(claim, code, said, missing);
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
