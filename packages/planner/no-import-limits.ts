import type { Unread } from '../model/declared.js';
import { isAutowired, type Binding, type Made, type Name, type Loaded } from '../model/definitions.js';
import type { Report } from '../model/report.js';
import { where } from '../runtime/problem.js';
import type { Effect } from '../sources/stubs/decorator-effects.js';
import type { StubLoader } from '../sources/stubs/stub-loader.js';
import { requestsOf, type Choices } from './requests.js';

// With --no-import, modules are read and not run. This file reports what only running them could tell.

export interface StubbedPlan {
  bindings: Map<string, Binding>;
  choices: Choices;
  loader: StubLoader;
  loaded: ReadonlyMap<Name, Loaded>;
  report: Report;
}

/** Whether a problem or note comes from this file, and so describes a limit of reading rather than a mistake. */
export const isNoImportLimit = ({ message }: { message: string }): boolean =>
  /^--no-import cannot tell |decorators that only running it can read/.test(message);

const TAKEN_FOR = { class: 'a class', factory: 'a function', import: 'an export' };

const placeOf = ({ at }: Unread | Effect): string => (at ? ` (${where(at)})` : '');

/** Warns of each export whose value is computed at run time. It is assumed to be what the config says it is. */
function noteComputed({ bindings, choices, loader, loaded, report }: StubbedPlan): void {
  for (const { token, source } of requestsOf(bindings, choices, () => false)) {
    const { kind, name } = source;
    const doubt = loaded.has(name) && loader.doubtOf(loaded.get(name)!, kind);
    if (!doubt) continue;
    const message = `--no-import cannot tell that ${name.text} is ${TAKEN_FOR[kind]}: ${doubt.reason}${placeOf(doubt)}.`;
    report.note({ message, at: name.at, token, warns: true });
  }
}

/** The hint on how to state a decorator's effect in the config. Undefined if the config already states it. */
function hintFor(effect: Effect, made: Made, binding: Binding): string | undefined {
  switch (effect.on) {
    case 'args': {
      const byType = !effect.explicit && isAutowired(binding);
      return (made.args && !made.args.named) || byType
        ? undefined
        : 'List its args in the config, or leave --no-import out.';
    }
    case 'scope':
      return binding.traits.scope ? undefined : 'Give its scope in the config, or leave --no-import out.';
    case 'member': {
      const named = [
        made.init?.name,
        made.stop?.name,
        made.dispose?.name,
        ...(made.props?.entries ?? []).map(({ key }) => key),
      ];
      if (effect.name !== undefined && named.includes(effect.name)) return undefined;
      return 'Name that member in props, init, stop or dispose, or leave --no-import out.';
    }
    case 'anything':
      return 'Leave --no-import out.';
  }
}

/** Refuses each class whose decorators would inject something, since it would be built without that. */
function refuseDecorated({ bindings, choices, loader, loaded, report }: StubbedPlan): void {
  for (const [token, binding] of bindings) {
    for (const made of [...choices.get(token)!, ...(binding.traits.wrap ?? [])]) {
      const { source } = made;
      if (source.kind !== 'class' || !loaded.has(source.name)) continue;
      const effect = loader.effectsOn(loaded.get(source.name)!).find((it) => hintFor(it, made, binding));
      if (!effect) continue;
      const has = effect.on === 'anything' ? 'may have' : 'has';
      const message = `"${token}" names ${source.name.text}, which ${has} decorators that only running it can read${placeOf(effect)}`;
      report.add('invalid-value', message, source.at, { token, hint: hintFor(effect, made, binding) });
    }
  }
}

export function reportNoImportLimits(stubbed: StubbedPlan): void {
  noteComputed(stubbed);
  refuseDecorated(stubbed);
}
