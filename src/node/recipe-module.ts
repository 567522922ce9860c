import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { invalidInput } from '../numerics/failure.js';
import type { Recipe } from '../streams/recipe.js';

/** The URL of a module that is given by a path or a URL. */
export const moduleUrl = (module: string | URL): string =>
  module instanceof URL || module.startsWith('file:') ? String(module) : pathToFileURL(resolve(module)).href;

const isRecipe = (entry: [string, unknown]): entry is [string, Recipe] => typeof entry[1] === 'function';

/** The functions that a module exports, by their names. */
export async function loadRecipes(module: string | URL): Promise<Record<string, Recipe>> {
  const exported: object = await import(moduleUrl(module)).catch((error: unknown) => {
    throw invalidInput(`cannot load the module: ${error instanceof Error ? error.message : String(error)}`, {
      file: String(module),
    });
  });
  const recipes = Object.entries(exported).filter(isRecipe);
  if (recipes.length === 0)
    throw invalidInput('the module exports no function, so it has no recipe', { file: String(module) });
  return Object.fromEntries(recipes);
}
