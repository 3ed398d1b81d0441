import { isAbsolute } from 'node:path';
import { Secrets } from '../runtime/variables/secrets.js';

/** Text shorter than this turns up in other text by chance. */
export const DISTINCTIVE_LENGTH = 8;

export const namesSecret = (name: string): boolean =>
  /pass(word|wd|phrase|$)|secret|token|credential|(api|private|access).?key/i.test(name);

/**
 * Hides the values of variables in text that quotes the application, such as the error of a module. Which variables a
 * module has read cannot be told once it has failed, so this takes each one that could be a secret.
 */
export function environmentSecrets(): Secrets {
  const secrets = new Secrets();
  for (const [name, value = ''] of Object.entries(process.env)) {
    const isOrdinary =
      value.length < DISTINCTIVE_LENGTH ||
      isAbsolute(value) ||
      /^(npm_|USER(NAME)?$|LOGNAME$|(NODE|CASTLIST)_ENV$)/.test(name);
    if (namesSecret(name) || !isOrdinary) secrets.remember(value, name);
  }
  return secrets;
}
