import type { Value } from '../../model/definitions.js';
import { showReference, showText } from '../../model/values.js';
import type { StepClaim } from './proof-claims.js';

/** Phrases that name the parts of a claim in problems and notes. */

export function show(value: Value | undefined): string {
  if (value?.kind === 'variable') return showText(value);
  if (value?.kind === 'import') return `@import(${value.name.text})`;
  if (value?.kind !== 'reference') return 'the value';
  return showReference(value.name.includes('#') ? { ...value, name: 'inner' } : value);
}

export function sourceOf({ step: { source, loaded } }: StepClaim): string {
  if (source.kind === 'method') return `${show(source.service)}#${source.method}`;
  if ('name' in source) return loaded?.members.join('.').replace(/^default$/, source.name.text) ?? source.name.text;
  if (source.kind === 'input') return 'the input';
  return source.kind === 'alias' ? show(source.value) : 'its value';
}

/** The object that the step makes. */
export function resultOf(claim: StepClaim): string {
  const { kind } = claim.step.source;
  return kind === 'factory' || kind === 'method' ? `what ${sourceOf(claim)} returns` : sourceOf(claim);
}

/** What is called: the source, or a method in `calls`. */
export const calleeOf = (claim: StepClaim): string =>
  claim.call ? `the method ${claim.call.name} of ${resultOf(claim)}` : sourceOf(claim);

const pathText = (path: readonly (string | number)[]): string =>
  path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`))
    .join('')
    .replace(/^\./, '');

/** Names the position of a value, as in "max in argument 1 of Pool". */
export function positionOf(claim: StepClaim): string {
  const { kind, path = [] } = claim;
  const [first, ...rest] = path;
  if (kind === 'props') return `the property ${pathText(path)} of ${sourceOf(claim)}`;
  if (kind === 'implements') return `${pathText(path)} in its value`;
  return `${rest.length ? `${pathText(rest)} in ` : ''}argument ${Number(first) + 1} of ${calleeOf(claim)}`;
}
