import type { Declared, DeclaredClass, Type } from '../../model/declared.js';
import type { Maker, Name, Scan } from '../../model/definitions.js';

/** A class or factory, by its name. */
export type NamedSource = Extract<Maker, { name: Name }>;

/** What the modules of a config declare. Autowiring knows the application by this alone. */
export interface Declarations {
  /** Undefined if the name leads to no module, which the loader reports. */
  of(source: NamedSource): Declared | undefined;
  /** The type that `implements` names. */
  typeNamed(name: Name): Type | undefined;
  /** Whether only importing the class can tell what decorators ask for one of its parameters. */
  mayBeDecorated(source: NamedSource): boolean;
}

/** An exported, concrete class that `scan` found. */
export interface Scanned {
  source: NamedSource;
  declared: DeclaredClass;
  /** Its name, with a lower-case first letter. */
  word: string;
  /** Its module from the root, with no extension. */
  path: string;
  /** The items that match it, weakest first. */
  items: Scan[];
  /** The index of the first layer that scans it. */
  layer: number;
}
