import { LineCounter, isAlias, isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';
import { Failure, invalidInput, limitExceeded } from '../../numerics/failure.js';

const MAX_CHARACTERS = 8_000_000;
const MAX_NESTING = 100;

/** The data of a YAML or JSON text, and where its keys stand. */
export interface DataDocument {
  readonly data: unknown;
  /** The line of a path such as `problem.boundary.0`, or, unless `exact`, of as much of it as the text has. */
  lineOf(key: string, exact?: boolean): number | undefined;
}

/** The parser recurses, so depth is checked first. */
function checkNesting(text: string): void {
  let line = 1;
  let depth = 0;
  for (const [mark] of text.matchAll(/[[\]{}\n]/g)) {
    if (mark === '\n') line++;
    else depth += mark === '[' || mark === '{' ? 1 : -1;
    if (depth > MAX_NESTING) throw limitExceeded(`brackets are nested more than ${MAX_NESTING} deep`, { line });
  }
}

/** The child of `node` that `key` starts with. Users' own keys may hold dots, so the path is not split beforehand. */
function step(node: unknown, key: string): { name: string; marker: unknown; child: unknown } | undefined {
  const children = isMap(node)
    ? node.items.map((pair) => ({
        name: String(isScalar(pair.key) ? pair.key.value : ''),
        marker: pair.key,
        child: pair.value,
      }))
    : isSeq(node)
      ? node.items.map((item, index) => ({ name: String(index), marker: item, child: item }))
      : [];
  return children.find(({ name }) => key === name || key.startsWith(`${name}.`));
}

/** Parses YAML or JSON. Throws a `Failure` that names the line of a syntax error. */
export function parseData(text: string): DataDocument {
  if (text.length > MAX_CHARACTERS) throw limitExceeded(`the file has more than ${MAX_CHARACTERS} characters`);
  checkNesting(text);
  const lineCounter = new LineCounter();
  const source = text.replace(/\r\n?/g, '\n').replaceAll('\u00a0', ' ');
  const document = parseDocument(source, { lineCounter, prettyErrors: false, logLevel: 'error', merge: true });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  for (const { code, message, pos } of document.errors) {
    const reasons: Partial<Record<typeof code, string>> = {
      TAB_AS_INDENT: 'YAML does not allow tabs at the start of a line; indent with spaces',
      DUPLICATE_KEY: 'this key is given twice; keep one',
      MULTIPLE_DOCS: 'a second document starts here; put it in a file of its own',
    };
    throw invalidInput(reasons[code] ?? `this is not valid YAML: ${message}`, { line: lineAt(pos[0]) });
  }

  let data: unknown;
  try {
    data = document.toJS();
  } catch (error) {
    throw invalidInput(`this is not valid YAML: ${error instanceof Error ? error.message : error}`);
  }

  const lineOf = (key: string, exact = false): number | undefined => {
    let line: number | undefined;
    let rest = key;
    for (let found = step(document.contents, rest); found;) {
      if (isNode(found.marker) && found.marker.range) line = lineAt(found.marker.range[0]);
      rest = rest.slice(found.name.length + 1);
      found = step(isAlias(found.child) ? found.child.resolve(document) : found.child, rest);
    }
    return exact && rest !== '' ? undefined : line;
  };
  return { data, lineOf };
}

export const entriesOf = (data: unknown): Record<string, unknown> => (data instanceof Object ? { ...data } : {});

/** Options know only their own key; this finds the section that has it, and its line. */
export function placed(error: unknown, sections: readonly string[], document?: DataDocument, file?: string): unknown {
  if (!(error instanceof Failure) || error.place.file !== undefined) return error;
  const { kind, reason, place } = error;
  const own = place.key?.split('.')[0];
  const has = (name: string): boolean => document?.lineOf(`${name}.${own}`, true) !== undefined;
  const home = own === 'define' ? undefined : (sections.find(has) ?? (sections.length === 1 ? sections[0] : undefined));
  const key = [home, place.key].filter(Boolean).join('.') || undefined;
  return new Failure(kind, reason, { file, line: place.line ?? (key ? document?.lineOf(key) : undefined), key });
}
