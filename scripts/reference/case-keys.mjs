// Tables of the case file's keys, from its JSON Schema.

const forms = (schema) => (schema.anyOf ? schema.anyOf.flatMap(forms) : [schema]);
const cell = (text) => text.replaceAll('|', '\\|');
const NOUNS = {
  number: 'number',
  integer: 'whole number',
  string: 'text',
  boolean: 'true, false',
  array: 'list',
  object: 'map',
};

const valuesOf = (schema) =>
  [...new Set(forms(schema).flatMap((form) => form.enum?.map((value) => `\`${value}\``) ?? NOUNS[form.type]))].join(
    ', ',
  );

/** The maps with keys of their own that a value may be or hold, with the suffix of their path. */
const mapsIn = (schema, suffix = '') =>
  forms(schema).flatMap((form) => (form.properties ? [[suffix, form]] : form.items ? mapsIn(form.items, '[]') : []));

/** A row for each key. A nested map that was spelt out under another key is only pointed to. */
function rowsOf({ properties, required = [] }, prefix, seen, nested = true) {
  return Object.entries(properties).flatMap(([name, schema]) => {
    if (schema.const !== undefined) return [];
    const path = prefix + name;
    const maps = nested ? mapsIn(schema) : [];
    const identity = JSON.stringify(maps.map(([, map]) => map.properties));
    const same = maps.length > 0 && seen.get(identity);
    if (maps.length > 0 && !same) seen.set(identity, path);
    const meaning = [schema.description, same && `Keys as for \`${same}\`.`].filter(Boolean).join(' ');
    const isRequired = prefix === '' && required.includes(name);
    const row = `| \`${path}\`${isRequired ? ' (required)' : ''} | ${valuesOf(schema)} | ${cell(meaning)} |`;
    // The forms of a value can share keys.
    const inner = same ? [] : maps.flatMap(([, map]) => rowsOf(map, `${path}.`, seen));
    const keyOf = (line) => line.split(' | ')[0];
    return [row, ...inner.filter((line, i) => inner.findIndex((other) => keyOf(other) === keyOf(line)) === i)];
  });
}

const table = (map, nested) =>
  ['| Key | Values | Meaning |', '| --- | --- | --- |', ...rowsOf(map, '', new Map(), nested)].join('\n');

export function caseKeys(schema) {
  const variants = ['domain', 'problem', 'adapt'].flatMap((section) =>
    forms(schema.properties[section]).map((variant) => {
      const [key, { const: value }] = Object.entries(variant.properties)[0];
      return `## ${section}: \`${value === undefined ? key : `${key}: ${value}`}\`\n\n${table(variant, true)}`;
    }),
  );
  const lead = 'Every key of a [case file](case-files.md). `npm run reference` writes this page from the JSON Schema.';
  return ['# Case-file keys', lead, table(schema, false), ...variants].join('\n\n') + '\n';
}
