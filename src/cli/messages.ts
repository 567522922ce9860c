/** Names from users' files may hold control characters, which a terminal would obey. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (mark) => (mark === '\n' ? mark : `\\x${mark.charCodeAt(0).toString(16).padStart(2, '0')}`));

/** Writes a line to standard error. */
export function say(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

export function sayNotes(notes: readonly string[]): void {
  for (const note of notes) say(`note: ${note}`);
}
