import { basename, dirname, join } from 'node:path';

let count = 0;

/** A hidden file beside `path`, which no other write uses. */
export const uniqueTemporary = (path: string): string =>
  join(dirname(path), `.${basename(path)}.${process.pid}-${count++}.tmp`);

/** A hidden file beside `path`, the same each time, so that what a killed run left is overwritten. */
export const fixedTemporary = (path: string): string => join(dirname(path), `.${basename(path)}.rxfem.tmp`);

/** Whether a file's name is one that this process would give a temporary. */
export const isOwnTemporary = (name: string): boolean =>
  new RegExp(`^\\..+\\.(rxfem|${process.pid}-\\d+)\\.tmp$`).test(name);
