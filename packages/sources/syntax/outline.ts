import type { Class, Node, Program, TSInterfaceDeclaration } from 'oxc-parser';
import { isConstructor, isDecoratedMember } from './nodes.js';

/**
 * The members of classes and interfaces are most of a tree, and wiring seldom needs any but the constructors. So the
 * others are cut from the parser's JSON before it is decoded, and the file is parsed again if they are asked for.
 *
 * JSON escapes each quote in a string, so no text of the file can pass for a marker below.
 */

/** Ends the type of a `ClassBody` or a `TSInterfaceBody`. A search is quickest for what begins with a rare letter. */
const OPENING = 'Body","body":[';
/** The field that follows such a node. */
const AFTER_CLASS = '},"abstract":';
const AFTER_INTERFACE = '},"declare":';
const METHOD = '{"type":"MethodDefinition"';
const CONSTRUCTOR = 'kind":"constructor"';
const DECORATOR = 'Decorator","expression":';

type Holder = Class | TSInterfaceDeclaration;

/** The braces of a class or an interface as they are decoded, with only the constructors between them. */
type Cut = Holder['body'] & { decorated: boolean };

function holderOf(statement: Node): Holder | undefined {
  const node = 'declaration' in statement ? statement.declaration : statement;
  return node?.type === 'ClassDeclaration' || node?.type === 'TSInterfaceDeclaration' ? node : undefined;
}

/** It stands in for such braces, and is whole to whoever reads its `body`. */
class Outline {
  /** An own property, as in any node, so that a walk passes through it. */
  static readonly #BODY: PropertyDescriptor = {
    enumerable: true,
    get(this: Outline) {
      return holderOf(this.#whole().body[this.#statement]!)!.body.body;
    },
  };

  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly #cut: Cut;
  readonly #whole: () => Program;
  readonly #statement: number;

  /** `statement` is the index of the one that declares it. */
  constructor(cut: Cut, statement: number, whole: () => Program) {
    this.type = cut.type;
    this.start = cut.start;
    this.end = cut.end;
    this.#cut = cut;
    this.#statement = statement;
    this.#whole = whole;
    Object.defineProperty(this, 'body', Outline.#BODY);
  }

  get cut(): Cut {
    return this.#cut;
  }
}

/** The constructors in a list of members. No field after their `kind` is an object. */
function constructorsAmong(members: string): string[] {
  const found: string[] = [];
  for (const method of members.split(METHOD)) {
    const kind = method.indexOf(CONSTRUCTOR);
    if (kind >= 0) found.push(METHOD + method.slice(0, method.indexOf('}', kind) + 1));
  }
  return found;
}

/** Undefined if one class or interface is within another. */
function withoutMembers(json: string): { json: string; cuts: number } | undefined {
  const pieces = json.split(OPENING);
  let kept = pieces[0]!;
  for (let index = 1; index < pieces.length; index++) {
    const rest = pieces[index]!;
    const after = rest.indexOf(pieces[index - 1]!.endsWith('Class') ? AFTER_CLASS : AFTER_INTERFACE);
    if (after < 0) return undefined;
    const members = rest.slice(0, rest.lastIndexOf(']', after));
    const summary = `${constructorsAmong(members).join()}],"decorated":${members.includes(DECORATOR)}`;
    kept += OPENING + summary + rest.slice(members.length + 1);
  }
  return { json: kept, cuts: pieces.length - 1 };
}

/**
 * The tree of a file whose classes and interfaces are all at its top level, and otherwise undefined. `whole` gives the
 * same tree with nothing left out.
 */
export function outlineOf(json: string, whole: () => Program): Program | undefined {
  const short = withoutMembers(json);
  if (!short) return undefined;
  let program: Program;
  try {
    program = JSON.parse(short.json).node;
  } catch {
    // A cut in the wrong place leaves a bracket unmatched.
    return undefined;
  }
  let outlined = 0;
  program.body.forEach((statement, index) => {
    const holder: { body: object } | undefined = holderOf(statement);
    if (!holder) return;
    holder.body = new Outline(holder.body as Cut, index, whole);
    outlined++;
  });
  return outlined === short.cuts ? program : undefined;
}

export const constructorsIn = ({ body }: Class): Node[] =>
  (body instanceof Outline ? body.cut : body).body.filter(isConstructor);

export function isDecoratedClass({ body, decorators }: Class): boolean {
  return decorators.length > 0 || (body instanceof Outline ? body.cut.decorated : body.body.some(isDecoratedMember));
}
