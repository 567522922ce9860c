import { fileURLToPath } from 'node:url';
import { readBytes } from '../node/files.js';
import { serve, type ServeFlags } from './serve.js';

export async function playgroundCommand(flags: ServeFlags): Promise<void> {
  await serve(await readBytes(fileURLToPath(new URL('playground.html', import.meta.url))), flags);
}
