import { isToken } from '../model/keys.js';

/** `UserStore` gives `userStore`, and `HTTPClient` gives `httpClient`. */
export const lowerCamel = (name: string): string =>
  name.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll})|^\p{Lu}[\p{Lu}\d_]*$|^\p{Lu}/u, (it) => it.toLowerCase());

/** The text itself if it is a token, else its words with dots between: `Factory<Db>` gives `Factory.Db`. */
export const asToken = (text: string): string =>
  isToken(text) ? text.normalize() : (text.match(/[\p{L}\p{M}\p{N}_$-]+/gu)?.join('.') ?? 'service');

/** Hands out tokens, each once. */
export class TokenNames {
  readonly #taken = new Set<string>();

  /** Keeps a name from being handed out. */
  reserve(name: string): void {
    this.#taken.add(name);
  }

  /** The first of `wishes` that is free, else the last of them with a number. */
  take(...wishes: string[]): string {
    const names = wishes.map(asToken);
    let token = names.find((it) => !this.#taken.has(it));
    for (let number = 2; token === undefined || this.#taken.has(token); number++) token = `${names.at(-1)}${number}`;
    this.reserve(token);
    return token;
  }
}
