/** A file's extension in lower case, without its dot. */
export const extensionOf = (name: string): string => /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';

export const withExtension = (name: string, extension: string): string => `${name.replace(/\.\w+$/, '')}.${extension}`;

const hasOneOf =
  (...extensions: readonly string[]) =>
  (name: string): boolean =>
    extensions.includes(extensionOf(name));

export const isCaseName = hasOneOf('yaml', 'yml', 'json');
export const isAirfoilTableName = hasOneOf('dat', 'csv', 'tsv', 'txt', 'cor', 'xy', 'air');
/** A mesh of Triangle or TetGen is several files, and either of these two stands for it. */
export const isTriangleName = hasOneOf('ele', 'node');

/** The files that the mesh of this name is read from, or would be if they were there. */
export const filesOfMesh = (name: string): string[] =>
  isTriangleName(name)
    ? [...new Set([name, ...['ele', 'node', 'face', 'poly', 'edge'].map((end) => withExtension(name, end))])]
    : [name];
