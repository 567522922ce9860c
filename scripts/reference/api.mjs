// The public API, from the built declarations: every export, then the types that those mention.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import ts from 'typescript';

const OPTIONS = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] };
const ABOUT_MENTIONED = `These cannot be imported, and their names may change: reach one by indexing, as in \`EllipticOptions['source']\`.
The insides of a mesh's \`geometry\`, an \`Outline\`, a \`PartResult\`, an interpolation's \`cellErrors\` and the built-in keys
of \`memory\` are rxfem's own. Pass them on as they are; a later release may change them.

`;

const isOurs = (node) => resolve(node.getSourceFile().fileName).startsWith(resolve('dist/types'));
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isNamed = (node) =>
  isOurs(node) && [ts.isSourceFile, ts.isModuleBlock].some((is) => node.parent && is(statementOf(node).parent));

/** Our own types lose the name of their module; those of fast-check and fp-ts keep it. */
function textOf(declaration) {
  const statement = statementOf(declaration);
  const comment = statement.jsDoc?.at(-1)?.getText() ?? '';
  const code = statement
    .getText()
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\("[^"]*"\)\.|(?<=: |<)[a-z]\w*(?<!\bfc)\.(?=[A-Z])/g, '')
    .replace(/ +$/gm, '');
  return `${comment}\n${code}`.trim().replace(/^ +/gm, (indent) => indent.slice(indent.length >> 1));
}

export function apiReference() {
  const entries = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports).filter(
    ([, { types }]) => types,
  );
  const program = ts.createProgram(
    entries.map(([, { types }]) => types),
    OPTIONS,
  );
  const checker = program.getTypeChecker();
  const target = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  // The root entry is listed by the topics that it gathers.
  const groups = entries.flatMap(([path, { types }]) => {
    const file = program.getSourceFile(types);
    if (path !== '.') return [[`rxfem${path.slice(1)}`, checker.getSymbolAtLocation(file)]];
    return file.statements.map(({ moduleSpecifier: from }) => [
      `rxfem: ${basename(from.text, '.js')}`,
      checker.getSymbolAtLocation(from),
    ]);
  });
  const sections = groups.map(([title, module]) => [
    title,
    checker.getExportsOfModule(module).map((symbol) => [symbol.name, target(symbol)]),
  ]);

  const listed = new Set(sections.flatMap(([, symbols]) => symbols.map(([, symbol]) => symbol)));
  const mentioned = [];
  const visit = (node) => {
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = found && target(found);
    if (symbol && !listed.has(symbol) && symbol.declarations?.some(isNamed)) {
      listed.add(symbol);
      mentioned.push([symbol.name, symbol]);
    }
    ts.forEachChild(node, visit);
  };
  for (const symbol of listed) symbol.declarations.forEach(visit);
  sections.push(['Types that the exports mention', mentioned, ABOUT_MENTIONED]);

  const entry = ([name, symbol]) =>
    `### ${name}\n\n\`\`\`typescript\n${symbol.declarations.map(textOf).join('\n')}\n\`\`\`\n`;
  const body = sections.map(
    ([title, symbols, lead = '']) =>
      `## ${title}\n\n${lead}${symbols
        .sort(([a], [b]) => a.localeCompare(b, 'en'))
        .map(entry)
        .join('\n')}`,
  );
  return `# API reference\n\nEvery export of the package. \`npm run reference\` writes this page from the declarations.\n\n${body.join('\n')}`;
}
