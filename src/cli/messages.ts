/** Names from users' files may hold control characters, which a terminal would obey. */
export const forTerminal = (text: string): string =>
  text.replace(/\p{Cc}/gu, (mark) => (mark === '\n' ? mark : `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`));

/** A queue's URL can turn up in any message, as when its flag is misspelt. */
const withoutCredentials = (text: string): string => text.replace(/(rediss?:\/+)\S*@/giu, '$1');

/** Writes a line to standard error. */
export function say(line: string): void {
  process.stderr.write(`${forTerminal(withoutCredentials(line))}\n`);
}

export function sayNotes(notes: readonly string[]): void {
  for (const note of notes) say(`note: ${note}`);
}
