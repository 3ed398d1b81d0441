import type { Binding } from '../../model/definitions.js';
import type { ConfigDeclarations } from '../config-declarations.js';
import { NearMisses } from '../messages/near-misses.js';
import type { ScannedClass } from '../scan/scan-classes.js';
import { BindingTypes } from './binding-types.js';
import { Candidates } from './candidates.js';

/** The bindings of the config and all scanned classes, indexed by type. A config that only names its `args` builds no index. */
export class TypeIndex {
  readonly types: BindingTypes;
  /** The tokens that are bound whatever the variables say. It is empty until the needed classes have been found. */
  readonly alwaysBound = new Set<string>();
  #candidates: Candidates | undefined;
  #nearMisses: NearMisses | undefined;

  constructor(
    /** With a binding for each scanned class, needed or not. */
    readonly bindings: ReadonlyMap<string, Binding>,
    readonly scanned: ReadonlyMap<string, ScannedClass>,
    declarations: ConfigDeclarations,
  ) {
    this.types = new BindingTypes(bindings, declarations);
  }

  get candidates(): Candidates {
    return (this.#candidates ??= new Candidates(this.bindings, this.scanned, this.types));
  }

  get nearMisses(): NearMisses {
    return (this.#nearMisses ??= new NearMisses(this.bindings.values(), this.types, this.candidates));
  }
}
