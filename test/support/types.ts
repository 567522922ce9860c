import { join } from 'node:path';
import ts from 'typescript';
import { root } from './commands.js';

/** Type-checks programs, given by their titles, as if they were among the examples. */
export function typeErrors(programs: Record<string, string>) {
  const titles = Object.keys(programs);
  const paths = titles.map((_, i) => join(root, 'examples', `program-${i}.ts`).replaceAll('\\', '/'));
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => programs[titles[paths.indexOf(path)]] ?? ts.sys.readFile(path);
  const program = ts.createProgram(paths, options, host);
  return titles.flatMap((title, i) => {
    const file = program.getSourceFile(paths[i]);
    return program.getSemanticDiagnostics(file).map(({ start, messageText }) => ({
      title,
      line: programs[title].split('\n')[file.getLineAndCharacterOfPosition(start).line],
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
  });
}
