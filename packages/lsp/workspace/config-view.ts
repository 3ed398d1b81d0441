import type { Binding } from '../../model/definitions.js';
import type { Survey } from '../../planner/survey.js';
import type { SourceReader } from '../../sources/source-reader.js';
import type { ConfigContents } from './config-contents.js';
import { DeclarationLookup } from './declaration-lookup.js';

/** A config as seen from one of its files. It lives for one request. */
export class ConfigView {
  readonly declarations: DeclarationLookup;

  constructor(
    readonly path: string,
    readonly contents: ConfigContents,
    readonly surveys: () => Promise<Survey[]>,
    reader: SourceReader,
  ) {
    this.declarations = new DeclarationLookup(reader, (token) => this.bindingOf(token));
  }

  /** A token's binding, or its scanned class, in the first environment that has one and includes this file. */
  async bindingOf(token: string): Promise<Binding | undefined> {
    const written = this.contents.environmentsOf(this.path).map(({ bindings }) => bindings.get(token));
    const found = written.find((it) => it && it.source.kind !== 'broken');
    return found ?? (await this.#scanning()).map(({ plan }) => plan.services.get(token)?.binding).find(Boolean);
  }

  /** The tokens of the classes that a scan finds, whether or not they are bound. */
  async scannedTokens(): Promise<string[]> {
    return (await this.#scanning()).flatMap(({ plan }) => [
      ...[...plan.services.values()].filter(({ scanned }) => scanned).map(({ token }) => token),
      ...(plan.unneeded ?? []),
    ]);
  }

  /** The plans of this file's environments that have a `scan`. Only planning tells which classes a scan finds. */
  async #scanning(): Promise<Survey[]> {
    const scanning = this.contents.environmentsOf(this.path).filter((it) => it.layers.some(({ scan }) => scan.length));
    const surveys = scanning.length ? await this.surveys() : [];
    return surveys.filter(({ name }) => scanning.some((it) => it.name === name));
  }
}
