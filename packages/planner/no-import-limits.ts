import type { Unread } from '../model/declared.js';
import { isAutowired, type Binding, type Made, type Name, type Loaded } from '../model/definitions.js';
import type { Report } from '../model/report.js';
import { where } from '../runtime/problem.js';
import type { Effect } from '../sources/stubs/decorator-effects.js';
import type { StubLoader } from '../sources/stubs/stub-loader.js';
import { requestsOf, type Choices } from './requests.js';

/** Names what only running the application's modules could tell, in a plan that was made without. */

export interface Unrun {
  bindings: Map<string, Binding>;
  choices: Choices;
  loader: StubLoader;
  loaded: ReadonlyMap<Name, Loaded>;
  report: Report;
}

/** Whether a problem or a note is one of this file's, and so tells of a limit of reading rather than of a fault. */
export const isUnrun = ({ message }: { message: string }): boolean =>
  /^--no-import cannot tell |decorators that only running it can read/.test(message);

const TAKEN_FOR = { class: 'a class', factory: 'a function', import: 'an export' };

const placed = ({ at }: Unread | Effect): string => (at ? ` (${where(at)})` : '');

/** What is computed is wired as the config describes it, which is right if the config is. */
function noteComputed({ bindings, choices, loader, loaded, report }: Unrun): void {
  for (const { token, source } of requestsOf(bindings, choices, () => false)) {
    const { kind, name } = source;
    const doubt = loaded.has(name) && loader.doubtOf(loaded.get(name)!, kind);
    if (!doubt) continue;
    const message = `--no-import cannot tell that ${name.text} is ${TAKEN_FOR[kind]}: ${doubt.reason}${placed(doubt)}.`;
    report.note({ message, at: name.at, token, warns: true });
  }
}

/** What the config would have to say for a decorator to make no difference, unless it does say that. */
function lacking(effect: Effect, made: Made, binding: Binding): string | undefined {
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

/** A class would be half built without what its decorators ask for. */
function refuseDecorated({ bindings, choices, loader, loaded, report }: Unrun): void {
  for (const [token, binding] of bindings) {
    for (const made of [...choices.get(token)!, ...(binding.traits.wrap ?? [])]) {
      const { source } = made;
      if (source.kind !== 'class' || !loaded.has(source.name)) continue;
      const effect = loader.effectsOn(loaded.get(source.name)!).find((it) => lacking(it, made, binding));
      if (!effect) continue;
      const has = effect.on === 'anything' ? 'may have' : 'has';
      const message = `"${token}" names ${source.name.text}, which ${has} decorators that only running it can read${placed(effect)}`;
      report.add('invalid-value', message, source.at, { token, hint: lacking(effect, made, binding) });
    }
  }
}

export function reportUnrun(unrun: Unrun): void {
  noteComputed(unrun);
  refuseDecorated(unrun);
}
