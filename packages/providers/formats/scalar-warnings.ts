import { brief } from '../../model/reading/tree-readers.js';

// Warnings about values that are valid, but are read differently from how they look. Each function gives the text of
// the warning, or undefined if the value is harmless.

/** A Windows path in double quotes, in YAML or JSON. `raw` includes the quotes. */
export function quotedPathWarning(raw: string): string | undefined {
  if (!/^"([a-z]:|\.\.?)\\(?!u[\da-f]{4})[a-z]{2}/i.test(raw)) return undefined;
  return 'within double quotes a backslash begins an escape, so this path loses it. Use forward slashes.';
}

/** A YAML value that is null because its text began with `&` or `#`. `rest` is the remainder of its line. */
export function emptyValueWarning(rest: string, anchor: string | undefined): string | undefined {
  if (anchor) return `&${brief(anchor)} is read as an anchor, so the value is null. If it is text, put it in quotes.`;
  if (!/^[ \t]*#[^\s#]/.test(rest)) return undefined;
  return 'what begins with # is read as a comment, so the value is null. If it is text, put it in quotes.';
}

/** A key in a YAML map with no colon after it, as in `{ a:1 }` or `{ text: one, two }`. */
export function keyWithoutColonWarning(key: string): string {
  const cure = key.includes(':') ? 'Put a space after the colon.' : 'Text that holds a comma needs quotes.';
  return `${brief(key)} is read as a key whose value is null. ${cure}`;
}

/** An unquoted YAML scalar that has swallowed what was meant as a key or a list item. */
export function unquotedWarning(raw: string): string | undefined {
  if (/^[\w.-]+:[^\S \t\n]/.test(raw)) {
    return 'a space of another kind, such as a no-break space, follows the colon, so this is text. Use a plain space.';
  }
  if (!/\n *- /.test(raw)) return undefined;
  return 'the next line is indented further, so it is read as more of this text, and not as an item of the list.';
}

/** A value in a properties file. `raw` still has its escapes. */
export function propertyWarning(raw: string): string | undefined {
  if (/^(-?[\d.]+|true|false|null|"[^"]*"|\$\{[^}]*\})\s+(#|\/\/)\s/.test(raw)) {
    return 'the comment is read as part of the value. Give it a line of its own, or put text in double quotes.';
  }
  if (/^(True|TRUE|False|FALSE)$/.test(raw)) {
    return `${raw} is read as text. Write ${raw.toLowerCase()} for the boolean, or put text in double quotes.`;
  }
  if (/^'@[^\s'@]+'$/.test(raw)) return 'single quotes are part of the value, so this is text. Take them away.';
  const lost = /\\[^tnrfu\W]/.exec(raw.replaceAll('\\\\', ''))?.[0];
  return lost && `${lost} is read as ${lost[1]}, since a backslash begins an escape. Double the backslash to keep it.`;
}
