import type { Callable, Maker, Parts, Value } from '../../model/definitions.js';
import { PART_KEYS } from '../../model/keys.js';
import { isDeferred, type Step } from '../../model/plan/plan.js';
import type { Report } from '../../model/report.js';

const builds = ({ kind }: Maker): boolean => kind === 'class' || kind === 'factory' || kind === 'method';

/** Refuses keys that could have no effect. */
export function checkParts({ token, source, scope, dispose }: Step, piece: Parts, report: Report): void {
  if (source.kind === 'broken') return;
  if (!builds(source)) {
    for (const key of PART_KEYS) {
      if (!piece[key]) continue;
      const hint = `${key} goes with class or factory.`;
      report.add('invalid-value', `"${token}" has ${key}, but castlist does not build it`, piece[key].at, {
        token,
        hint,
      });
    }
    return;
  }
  if (piece.stop && scope !== 'singleton') {
    const hint = 'Set its scope to singleton. To clean up after a scoped object, use dispose.';
    report.add('invalid-value', `"${token}" has stop, but only a singleton is stopped`, piece.stop.at, { token, hint });
  }
  if (scope === 'transient' && dispose.length) {
    const key = piece.dispose ? 'dispose' : '@preDestroy';
    report.add('invalid-value', `"${token}" has ${key}, but a transient is never disposed`, dispose.at(-1)!.at, {
      token,
      hint: 'Set its scope to singleton or scoped.',
    });
  }
}

/** Whether the class has a method of that name. A getter is not run to find out. */
function hasMethod(Class: Callable, key: string): boolean {
  for (let it = Class.prototype; it && Object.getPrototypeOf(it); it = Object.getPrototypeOf(it)) {
    const found = Object.getOwnPropertyDescriptor(it, key);
    if (found) return typeof found.value === 'function';
  }
  return false;
}

/** Whether a value may be a function, and so a deliberate replacement for a method. */
function isReplacement(value: Value): boolean {
  return value.kind === 'import' || (value.kind === 'reference' && isDeferred(value) && value.mode !== 'promise');
}

/** Notes a key of `props` that overwrites a method. The author probably meant to call it. */
export function noteOverwrittenMethods({ token, source, loaded }: Step, { props }: Parts, report: Report): void {
  if (source.kind !== 'class' || !loaded) return;
  for (const { key, at, value } of props?.entries ?? []) {
    // A function given to a method named set… is more likely its argument than its replacement.
    if (!hasMethod(loaded.value, key) || (isReplacement(value) && !/^set\p{Lu}/u.test(key))) continue;
    const message = `"${token}" overwrites the method ${key} with a prop. To call it, write calls: [{ ${key}: [...] }].`;
    report.note({ message, at, token });
  }
}
