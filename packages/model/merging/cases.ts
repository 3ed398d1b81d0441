import { choices } from '../../runtime/nearest.js';
import type { Selector, Variables } from '../../runtime/variables/variables.js';
import { whenOf } from '../definitions.js';
import type {
  Binding,
  Layer,
  Made,
  Maker,
  Parts,
  Reference,
  Select,
  Value,
  Variable,
  Source,
  When,
} from '../definitions.js';
import { foldCase } from '../keys.js';
import { Report } from '../report.js';
import { referencesIn, showText, valuesOfSource } from '../values.js';

/** One case of one select. */
export interface Condition {
  select: Required<Select>;
  case: string;
}

/** What decides at the start whether something is in use: a case that is selected, or a `when` that is on. */
export type Guard = Condition | When;

/** One way in which a binding may be made: its only one, or a case of its select. */
export interface Choice extends Parts {
  source: Maker;
  when: Condition[];
}

export const partsOf = (value: Value): (string | Variable)[] =>
  value.kind === 'text' ? value.parts : [value.kind === 'variable' ? value : showText(value)];

const namesOf = (select: Required<Select>): string[] => select.cases.map(({ key }) => key);

const caseNamed = (select: Required<Select>, text: string): string | undefined =>
  namesOf(select).find((name) => foldCase(name) === foldCase(text));

/** What the runtime needs to choose a case. */
export const selectorOf = (select: Required<Select>): Selector => ({
  written: showText(select.on),
  at: select.at,
  parts: partsOf(select.on),
  cases: namesOf(select),
});

/** The text of a template when no variable is set. Undefined if some variable has no default. */
function defaultText(parts: readonly (string | Variable)[]): string | undefined {
  const texts = parts.map((it) => {
    if (typeof it === 'string') return it;
    if (it.type === 'file') return undefined;
    return it.nested ? defaultText(it.nested) : it.fallback;
  });
  return texts.includes(undefined) ? undefined : texts.join('');
}

/** The case that a select names when no variable is set, if it can name one then. */
function checkDefault(select: Required<Select>, token: string, report: Report): string | undefined {
  const text = defaultText(partsOf(select.on));
  if (text === undefined) return undefined;
  const hint = choices(text, namesOf(select), 'The cases are');
  return (
    caseNamed(select, text) ?? report.add('invalid-value', `"${token}" has no case ${text}`, select.at, { token, hint })
  );
}

function choose(select: Required<Select>, token: string, variables: Variables, report: Report): string | undefined {
  if (select.on.kind === 'literal') return checkDefault(select, token, report);
  return variables.select(selectorOf(select), token);
}

/** The choice that `variables` make for a binding or, without them, every choice. One whose `when` is off has none. */
export function choicesOf(binding: Binding, variables: Variables | undefined, report: Report): Choice[] {
  const { token } = binding;
  const enabler = whenOf(binding)?.variable;
  if (enabler && variables && !variables.read(enabler, token)) return [];

  const expand = ({ source, args, props, calls, init, stop, dispose }: Made, when: Condition[]): Choice[] => {
    if (source.kind !== 'select') return [{ source, args, props, calls, init, stop, dispose, when }];
    if (!source.on || !source.cases) {
      const hint = 'Give both: select names a variable, and cases says what each of its values binds.';
      report.add('invalid-value', `"${token}" has no ${source.on ? 'cases' : 'select'}`, source.at, { token, hint });
      return [];
    }
    const select = source as Required<Select>;
    const chosen = variables ? choose(select, token, variables, report) : checkDefault(select, token, report);
    return select.cases
      .filter(({ key }) => !variables || key === chosen)
      .flatMap(({ key, value }) => {
        // Keys beside a select, such as `args`, apply to each case that builds an object and does not give its own.
        const shared = /value|alias/.test(value.source.kind) ? {} : { args, props, calls, init, stop, dispose };
        return expand({ ...shared, ...value }, [...when, { select, case: key }]);
      });
  };
  return expand(binding, []);
}

/** Whether `choicesOf` found the binding to be off. Nothing of it is then imported or linked. */
export const isOff = (binding: Binding, choices: readonly Choice[]): boolean => !choices.length && !!whenOf(binding);

/** All the values that the config gives a source. */
export function valuesIn({ source, args, props, calls }: Made): Value[] {
  const entries = (args?.named ?? []).concat(props?.entries ?? []);
  return valuesOfSource(source).concat(
    args?.items ?? [],
    entries.map(({ value }) => value),
    calls?.items.flatMap((call) => call.args) ?? [],
  );
}

/** The references in every case of a binding's select, whichever is chosen. */
export function referencesOfCases(binding: Binding): Reference[] {
  if (binding.source.kind !== 'select') return [];
  const values = choicesOf(binding, undefined, new Report()).flatMap(valuesIn);
  return referencesIn(values);
}

/** A source, or each of its cases. */
export function makersOf(source: Source | undefined): Maker[] {
  if (source?.kind !== 'select') return source ? [source] : [];
  return (source.cases ?? []).flatMap(({ value }) => makersOf(value.source));
}

/** The makers of all the definitions and rules in some layers, with those of their wrappers. */
export function makersOfLayers(layers: readonly Layer[]): Maker[] {
  const own = layers.flatMap(({ definitions }) => definitions.flatMap((it) => [it, ...(it.traits.wrap ?? [])]));
  const ofRules = layers.flatMap(({ rules = [] }) => rules.flatMap(({ traits }) => traits.wrap ?? []));
  return [...own, ...ofRules].flatMap(({ source }) => makersOf(source));
}

/** The source that an override replaces. */
export const overridden = ({ history }: Binding): Source | undefined =>
  history.slice(0, -1).findLast((it) => it.source)?.source;
