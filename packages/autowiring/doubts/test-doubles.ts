import { tagsOf, type Binding } from '../../model/definitions.js';
import type { Report } from '../../model/report.js';
import type { SourceReader } from '../../sources/source-reader.js';
import type { AutowiringInput } from '../autowiring-input.js';
import { ConfigDeclarations } from '../config-declarations.js';
import type { BoundConfig } from '../scan/bind-scanned.js';
import type { ScannedClass } from '../scan/scan-classes.js';
import { boundClasses } from '../scan/scanned-tokens.js';
import { injectedBy, type DoubtContext, type DoubtRule } from './doubt.js';

// Doubts about fakes and stubs that a wide `scan` brings into an environment that is not for tests.

const TEST_ENVIRONMENT = /^(tests?|testing|e2e|ci)\b/i;

/** A folder, or a part of a file name between dots. Files with the commonest such names are not scanned at all. */
const TEST_PATH_PART =
  /^_*(testing|test[-_]?(utils?|helpers?|support|doubles?)|fakes?|stubs?|fixtures?|e2e|(fake|stub|mock)[-_].+|.+[-_](fake|stub|mock))_*$/i;

const TEST_CLASS = /^(Fake|Stub|Mock)\p{Lu}|\p{Ll}(Fake|Stub|Mock)$/u;

/** What in a class's path or name marks it as meant for tests. A part of the path that a glob spells out is meant. */
function markOf({ path, declared, items }: ScannedClass): string | undefined {
  const parts = path.split(/[/.]/).filter((it) => TEST_PATH_PART.test(it));
  if (parts.some((part) => items.some(({ glob }) => glob.includes(part)))) return undefined;
  if (parts.length) return `its path has ${parts[0]}`;
  return TEST_CLASS.test(declared.name) ? `it is named ${declared.name}` : undefined;
}

/** The bound, scanned classes that the config does not amend and that seem meant for tests, each with the reason. */
export async function findTestDoubles(
  { bindings, scanned }: BoundConfig,
  { reading, layers, finder }: AutowiringInput,
  reader: SourceReader,
): Promise<Map<string, string>> {
  const classes = [...scanned.byToken].filter(([token]) => bindings.get(token)?.history.length === 1);
  const reasons = new Map<string, string>();
  if (!classes.length || reading.env.some((it) => TEST_ENVIRONMENT.test(it))) return reasons;
  for (const [token, it] of classes) {
    const mark = markOf(it);
    if (mark) reasons.set(token, mark);
  }
  const inForce = new Set(layers.map(({ origin }) => origin?.at.file));
  for (const env of reading.environments.filter((it) => TEST_ENVIRONMENT.test(it))) {
    const overlays = (await reading.layersIn(env)).filter(({ origin }) => !inForce.has(origin?.at.file));
    const ids = boundClasses(overlays, await ConfigDeclarations.read(overlays, [], reader, finder));
    for (const [token, { declared }] of classes)
      if (ids.has(declared.id)) reasons.set(token, `only the ${env} overlay names it`);
  }
  return reasons;
}

const exclusionOf = ({ source }: ScannedClass): string => `'!${source.name.module!.replace(/^\.\//, '')}'`;

/** A test double stands in for an interface or a base class. A parameter that names the class itself means it. */
export const testDouble: DoubtRule = ({ match }, { testDoubles, referred }) => {
  const doubles = injectedBy(match).filter(({ binding: { token }, scanned, type }) => {
    const isAskedFor = !!scanned && 'id' in scanned.declared.type && scanned.declared.type.id === type.id;
    return testDoubles.has(token) && !referred.has(token) && !isAskedFor;
  });
  if (!doubles.length) return undefined;
  const described = doubles.map(({ binding: { token } }) => `"${token}" (${testDoubles.get(token)})`).join(', ');
  const exclusions = new Set(doubles.map(({ scanned }) => exclusionOf(scanned!)));
  return {
    finding: `gets the scanned ${described}, which may be meant for tests only`,
    otherwise: `If not, add ${[...exclusions].join(', ')} to scan.`,
  };
};

/** An item of `scan` with `tags` binds a test double, and so puts it into a collection. */
export function noteTaggedTestDouble(binding: Binding, context: DoubtContext, report: Report): void {
  const { token, at } = binding;
  const [tag] = tagsOf(binding);
  const reason = context.testDoubles.get(token);
  if (tag === undefined || !reason) return;
  const exclusion = exclusionOf(context.bound.scanned.byToken.get(token)!);
  const finding = `scan gives the tag ${tag} to "${token}" (${reason}), which may be meant for tests only`;
  const message = `${finding}. If that is right, add the binding ${token}: {}. If not, add ${exclusion} to scan.`;
  report.note({ message, at, token, warns: true });
}
