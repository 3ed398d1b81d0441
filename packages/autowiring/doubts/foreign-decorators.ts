import type { Parameter } from '../../model/declared.js';
import { isNamed } from '../matching/match-type.js';
import { referenceText } from '../messages/parameter-problems.js';
import { describeOutcome, injectedBy, type DoubtRule } from './doubt.js';

// castlist reads only inversify's decorators. Those of NestJS, tsyringe and others are ignored, and the parameter is filled
// by its type, though the decorator may ask for one particular service: `@Inject('pager') channel: Channel`.

/** The last string or identifier among a decorator's arguments: `pager` of `Inject('pager')`, `Db` of `Inject(TYPES.Db)`. */
function keyOf(decorator: string): string | undefined {
  const args = /\((.*)\)$/s.exec(decorator)?.[1] ?? '';
  const last = [...args.matchAll(/(['"`])(.*?)\1|[\p{L}\p{N}_$]+/gu)].at(-1);
  return last?.[2] ?? last?.[0];
}

/** The first decorator of a parameter that is not inversify's and that names something, with the name. */
export function foreignDecoratorOf({ decorators }: Parameter): { text: string; key: string } | undefined {
  const foreign = decorators.filter(({ from = '' }) => !/^@?inversify/.test(from));
  return foreign.flatMap(({ text }) => {
    const key = keyOf(text);
    return key ? { text, key } : [];
  })[0];
}

/** Equal for the usual spellings of one name, such as `MAILER_TOKEN`, `IMailer`, `mailers` and `mailer`. */
const essenceOf = (name: string): string =>
  name
    .replace(/^I(?=\p{Lu}\p{Ll})/u, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/(?<=.)(token|symbol|s)$/, '');

/** Another container's decorator names something that is neither the parameter's type nor the service that it gets. */
export const foreignDecorator: DoubtRule = (argument, { bound: { index } }) => {
  const { match, point } = argument;
  const decorator = foreignDecoratorOf(point.parameter);
  if (!decorator) return undefined;
  const key = essenceOf(decorator.key);
  const type = isNamed(match.type) ? match.type.named : undefined;
  // `@InjectQueue('mail') queue: Queue` is well served by a token or class named mailQueue.
  const meanings = [key, essenceOf(decorator.key + (type?.name ?? '')), essenceOf((type?.name ?? '') + decorator.key)];
  const isMeant = (name: string): boolean => meanings.includes(essenceOf(name));

  const tokens = injectedBy(match).map(({ binding }) => binding.token);
  const namesOfServices = tokens.flatMap((it) => [it, ...index.types.of(it).flatMap(({ named }) => named?.name ?? [])]);
  const namesOfType = type ? [type.name, ...type.args.map(({ text }) => text)] : [];
  if (namesOfServices.some(isMeant) || namesOfType.some((it) => essenceOf(it) === key)) return undefined;
  const namesake = [...index.bindings.keys()].find(isMeant);
  // An optional parameter that nothing serves would be left out by the other container too.
  if (match.kind === 'none' && !namesake) return undefined;

  const alternative = namesake && match.kind !== 'all' ? referenceText(namesake, match) : undefined;
  return {
    finding: `${describeOutcome(argument)} by its type, since castlist does not read the decorator @${decorator.text}, which asks for ${decorator.key}`,
    otherwise: `If not, ${alternative ? `write ${alternative} in that place` : `bind ${decorator.key} and name it in args`}.`,
    alternative,
  };
};
