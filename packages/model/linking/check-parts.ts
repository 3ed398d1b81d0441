import type { Maker, Parts } from '../definitions.js';
import type { Step } from '../plan/plan.js';
import type { Report } from '../report.js';

const builds = ({ kind }: Maker): boolean => kind === 'class' || kind === 'factory' || kind === 'method';

/** Refuses keys that could have no effect. */
export function checkParts({ token, source, scope, dispose }: Step, piece: Parts, report: Report): void {
  if (source.kind === 'broken') return;
  if (!builds(source)) {
    for (const key of ['args', 'props', 'init', 'dispose'] as const) {
      if (!piece[key]) continue;
      const hint = `${key} goes with class or factory.`;
      report.add('invalid-value', `"${token}" has ${key}, but castlist does not build it`, piece[key].at, {
        token,
        hint,
      });
    }
  } else if (scope === 'transient' && dispose.length) {
    const key = piece.dispose ? 'dispose' : '@preDestroy';
    report.add('invalid-value', `"${token}" has ${key}, but a transient is never disposed`, dispose.at(-1)!.at, {
      token,
      hint: 'Set its scope to singleton or scoped.',
    });
  }
}
