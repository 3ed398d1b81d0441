import fc from 'fast-check';

export const SIZE = 14;
export const CASES = 5;

const SOURCES = [
  { class: './parts#Resource' },
  { class: './parts#Resource', init: 'init' },
  { class: './parts#Resource', init: 'initQuietly' },
  { factory: './parts#make' },
  { factory: './parts#connect' },
  { factory: './parts#connectQuietly' },
];

// A local binding is one that may reach a scoped binding.
const KINDS = [
  { scope: 'singleton', local: false },
  { scope: 'singleton', local: false },
  { scope: 'transient', local: false },
  { scope: 'scoped', local: true },
  { scope: 'transient', local: true },
];

const variant = fc.record({
  source: fc.constantFrom(...SOURCES),
  needs: fc.array(fc.record({ pick: fc.nat(), form: fc.constantFrom('@%', '@%', '@all(tag-%)', '@later(%)') }), {
    maxLength: 3,
  }),
});

const binding = fc.record({
  kind: fc.constantFrom(...KINDS),
  wrapped: fc.nat(4).map((n) => !n),
  variants: fc.array(variant, { minLength: CASES, maxLength: CASES }),
});

/**
 * A config of the tokens n0, n1 and so on, with no cycle and no captive. Each is a select on the variable of its
 * name, so one compiled module holds a great many graphs. A part is named after its token. With
 * `passing`, one case of each is a factory that returns what it was handed, and others name their `dispose`. With
 * `everyStep`, some also have `props` and `calls`, or are lazy.
 */
export function randomConfig(seed, { passing = false, everyStep = false } = {}) {
  const [drawn] = fc.sample(fc.array(binding, { minLength: SIZE, maxLength: SIZE }), {
    seed,
    numRuns: 1,
    unbiased: true,
  });
  const bindings = drawn.map(({ kind, wrapped, variants }, index) => {
    const token = `n${index}`;
    const usable = drawn.slice(0, index).flatMap((it, other) => (kind.local || !it.kind.local ? `n${other}` : []));
    const cases = variants.map(({ source, needs }, number) => {
      const args = usable.length ? needs.map(({ pick, form }) => form.replace('%', usable[pick % usable.length])) : [];
      const handed = [...usable, ...(kind.local ? ['request'] : [])].at(-1 - (index % 2));
      if (passing && handed && number === 1) return ['case1', { factory: './parts#identity', args: [`@${handed}`] }];
      const named = passing && number > 2 && kind.scope !== 'transient' ? { dispose: 'close' } : {};
      const steps = everyStep && number % 2 ? { props: { label: token }, calls: [{ configure: [] }] } : {};
      return [
        `case${number}`,
        { ...source, ...named, ...steps, args: [token, ...(kind.local ? ['@request'] : []), ...args] },
      ];
    });
    const wrap = wrapped ? { wrap: [{ class: './parts#Resource', args: [`${token}-wrapper`, '@inner'] }] } : {};
    const select = { select: `\${${token}}`, cases: Object.fromEntries(cases) };
    const lazy = everyStep && index % 3 === 0 ? { lazy: true } : {};
    return [token, { ...select, ...wrap, ...lazy, scope: kind.scope, tags: [`tag-${token}`] }];
  });
  return { bindings: { request: { input: true }, ...Object.fromEntries(bindings) } };
}
