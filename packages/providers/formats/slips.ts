import { brief } from '../../model/reading/shapes.js';

// Data that its format reads in another way than it looks. Each function gives the words for a scalar's `slip`.

/** For a scalar of YAML or JSON as it stands in the file, with its quotes. */
export function pathSlip(raw: string): string | undefined {
  if (!/^"([a-z]:|\.\.?)\\(?!u[\da-f]{4})[a-z]{2}/i.test(raw)) return undefined;
  return 'within double quotes a backslash begins an escape, so this path loses it. Use forward slashes.';
}

/** For a YAML value that is left empty, with what follows on its line. */
export function emptySlip(rest: string, anchor: string | undefined): string | undefined {
  if (anchor) return `&${brief(anchor)} is read as an anchor, so the value is null. If it is text, put it in quotes.`;
  if (!/^[ \t]*#[^\s#]/.test(rest)) return undefined;
  return 'what begins with # is read as a comment, so the value is null. If it is text, put it in quotes.';
}

/** For a key in a YAML map that no colon follows. */
export function lonelyKeySlip(key: string): string {
  const cure = key.includes(':') ? 'Put a space after the colon.' : 'Text that holds a comma needs quotes.';
  return `${brief(key)} is read as a key whose value is null. ${cure}`;
}

/** For a YAML scalar with no quotes. */
export function plainSlip(raw: string): string | undefined {
  if (/^[\w.-]+:[^\S \t\n]/.test(raw)) {
    return 'a space of another kind, such as a no-break space, follows the colon, so this is text. Use a plain space.';
  }
  if (!/\n *- /.test(raw)) return undefined;
  return 'the next line is indented further, so it is read as more of this text, and not as an item of the list.';
}

/** For a value in properties, with its escapes still in it. */
export function propertySlip(raw: string): string | undefined {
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
