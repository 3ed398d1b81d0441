import type { Name, Value } from '../../model/definitions.js';
import { reach } from '../../model/plan/components.js';
import { Dependencies } from '../../model/plan/dependencies.js';
import { inputsOf, stepsOf, type Service, type Step } from '../../model/plan/plan.js';
import type { VariableValues } from '../../planner/variables/variable-values.js';
import type { Generation } from '../generation.js';

/** What a reload did, by token. A binding is `changed` if its own definition is; its dependants are rebuilt unlisted. */
export interface Changes {
  added: string[];
  changed: string[];
  removed: string[];
}

/** Identifies an export that has not been imported, by its name and the roots where it is looked up. */
const placeOf = ({ text, roots }: Name): string => [text, ...roots].join();

/** A flat list that is equal for values that give the same thing, wherever they stand in a file. */
function fingerprint(value: Value, values: VariableValues): unknown[] {
  const inner = (it: Value): unknown[] => fingerprint(it, values);
  switch (value.kind) {
    case 'literal':
      return ['is', value.value];
    case 'variable':
      return value.type === 'json' ? ['json', JSON.stringify(values.get(value))] : ['is', values.get(value)];
    case 'text':
      return ['is', value.parts.map((part) => (typeof part === 'string' ? part : values.get(part))).join('')];
    case 'list':
      return ['list', value.items.length, ...value.items.flatMap(inner)];
    case 'map':
      return ['map', value.entries.length, ...value.entries.flatMap((it) => [it.key, ...inner(it.value)])];
    case 'reference':
      return [value.mode, value.name, value.absent, value.members?.join(), value.parameters?.join(), value.returns];
    case 'supplied':
      return ['supplied', value.name, !!value.otherwise, ...(value.otherwise ? inner(value.otherwise) : [])];
    case 'import':
      return ['import', value.loaded ? value.loaded.value : placeOf(value.name)];
  }
}

function stepFingerprint(step: Step, values: VariableValues): unknown[] {
  const { source, loaded, scope, props, calls, init, stop, dispose, external } = step;
  const { at } = source;
  const target = 'name' in source && !external ? (loaded?.value ?? placeOf(source.name)) : '';
  return [
    ...[source.kind, scope, target, loaded?.owner, source.kind === 'method' && source.method],
    ...[...init, undefined, stop, ...dispose].map((method) => method?.name),
    ...fingerprint({ kind: 'list', items: inputsOf(step), at }, values),
    ...fingerprint({ kind: 'map', entries: props, at }, values),
    ...calls.flatMap(({ name, args }) => [name, ...fingerprint({ kind: 'list', items: args, at }, values)]),
  ];
}

const tagFingerprint = (members: Service[]): unknown[] =>
  members.flatMap(({ token, count }) => (count ? [token, count] : []));

const same = (a: unknown[] | undefined, b: unknown[]): boolean =>
  a?.length === b.length && a.every((it, index) => Object.is(it, b[index]));

function fingerprintsById({ plan, values }: Generation): Map<string, unknown[]> {
  return new Map([
    ...stepsOf(plan).map((step) => [step.id, stepFingerprint(step, values)] as const),
    ...[...plan.tags].map(([tag, members]) => [`@${tag}`, tagFingerprint(members)] as const),
  ]);
}

/** What differs, and the ids whose objects cannot be kept: those that differ, and all that is built from them. */
export function compare(before: Generation, after: Generation): { changes: Changes; stale: ReadonlySet<string> } {
  const old = fingerprintsById(before);
  const differing = new Set(
    [...fingerprintsById(after)].filter(([id, now]) => !same(old.get(id), now)).map(([id]) => id),
  );
  const dependencies = new Dependencies(after.plan);
  const stale = new Set(reach(differing, (id) => dependencies.dependants(id)).keys());

  const traits = ({ count, priority, lazy, tags }: Service): unknown[] => [count, priority, lazy, ...tags.toSorted()];
  const removed = [...before.plan.services.keys()].filter((token) => !after.plan.services.has(token));
  const changes: Changes = { added: [], changed: [], removed };
  for (const [token, service] of after.plan.services) {
    const was = before.plan.services.get(token);
    if (!was) changes.added.push(token);
    else if (!same(traits(was), traits(service)) || service.variants[0]?.steps.some(({ id }) => differing.has(id))) {
      changes.changed.push(token);
    }
  }
  return { changes, stale };
}
