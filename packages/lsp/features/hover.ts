import { describeAll } from '../../inspect/data/describe.js';
import { printable, table } from '../../inspect/show.js';
import { bindingRows, sections } from '../../inspect/wording.js';
import { callSignatures } from '../../model/declared.js';
import { append } from '../../model/groups.js';
import type { Survey } from '../../planner/survey.js';
import { gather } from '../lists.js';
import type { Occurrence } from '../workspace/config-symbols.js';
import type { ConfigView } from '../workspace/config-view.js';
import { membersNamedBy } from './member-lookup.js';
import { isOfToken } from './rename.js';

/** Lines to show as they are, in a language that the editor may colour. */
export interface Block {
  language: 'typescript' | 'text';
  lines: string[];
}

const code = (texts: readonly string[]): Block => ({ language: 'typescript', lines: [...new Set(texts)] });

/** One block for each group of environments for which `say` gives the same text. */
function byEnvironment(title: string, surveys: readonly Survey[], say: (survey: Survey) => string[]): Block[] {
  const groups = new Map<string, string[]>();
  for (const survey of surveys) append(groups, say(survey).join('\n'), printable(survey.name));
  return [...groups].map(([text, names]) => ({ language: 'text', lines: [`${title}, in ${names.join(', ')}`, text] }));
}

/** Describes a binding as `castlist explain` does. Variables are shown by name, never by value. */
function bindingLines(survey: Survey, token: string): string[] {
  const { plan } = survey;
  const service = plan.services.get(token);
  if (!service) return [plan.unneeded?.has(token) ? '  scanned, and bound once something needs it' : '  not bound'];
  const [binding] = describeAll({ ...survey, plan: { ...plan, services: new Map([[token, service]]) } });
  const parts = sections(binding!).flatMap(({ title, rows }) => [`  ${title}`, ...table(rows, '    ')]);
  return [...table(bindingRows(binding!), '  '), ...parts];
}

async function ofToken(token: string, view: ConfigView, withSignatures: boolean): Promise<Block[]> {
  const surveys = await view.surveys();
  const sources = withSignatures ? surveys.flatMap(({ plan }) => plan.services.get(token)?.binding.source ?? []) : [];
  const signatures = await gather(sources, (source) => view.declarations.signatures(token, source));
  return [code(signatures.map(({ text }) => text)), ...byEnvironment(token, surveys, (it) => bindingLines(it, token))];
}

async function ofName(
  { name, want, token }: Extract<Occurrence, { kind: 'name' }>,
  view: ConfigView,
): Promise<Block[]> {
  const { declarations } = view;
  if (want === 'module') return [];
  if (want === 'type') {
    const type = await declarations.reader.typeFinder.find(name);
    return type.kind === 'unread' ? [] : [code([type.text])];
  }
  const declared = await declarations.named(name, want);
  const texts = callSignatures(declared).map(({ text }) => text);
  if (declared?.kind === 'value') texts.push(`${declared.name}: ${declared.type.text}`);
  return [code(texts), ...(token === undefined ? [] : await ofToken(token, view, false))];
}

async function ofTag(tag: string, view: ConfigView): Promise<Block[]> {
  return byEnvironment(`The tag ${printable(tag)}`, await view.surveys(), ({ plan }) => {
    const members = plan.tags.get(tag) ?? [];
    return members.length ? members.map(({ token }) => `  ${token}`) : ['  no members'];
  });
}

export async function hoverOf(occurrence: Occurrence, view: ConfigView): Promise<Block[]> {
  if (isOfToken(occurrence)) return ofToken(occurrence.token, view, true);
  if (occurrence.kind === 'name') return ofName(occurrence, view);
  if (occurrence.kind === 'tag') return ofTag(occurrence.tag, view);
  return [code((await membersNamedBy(occurrence, view.declarations)).map(({ text }) => text))];
}

/** A fence is longer than any run of backticks within, so that a config's text cannot become markup. */
export function markdownOf(blocks: readonly Block[]): string {
  const fenced = blocks.map(({ language, lines }) => {
    const text = lines.join('\n');
    const fence = '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
    return `${fence}${language}\n${text}\n${fence}`;
  });
  return fenced.join('\n\n');
}
