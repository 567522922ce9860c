import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { servePage } from '../node/page-server.js';
import { say } from './messages.js';

export interface ServeFlags {
  readonly port?: number;
  readonly open: boolean;
}

/** Where that fails, the user still has the address. */
function openBrowser(url: string): void {
  const opener = { darwin: 'open', win32: 'explorer' }[String(process.platform)] ?? 'xdg-open';
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}

/** Serves a page until Ctrl-C, and prints its address on standard output. */
export async function serve(
  page: Uint8Array,
  flags: ServeFlags,
  onListener?: (stream: ServerResponse) => void,
): Promise<void> {
  const server = await servePage(page, flags.port ?? 0, onListener);
  const interruption = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  process.stdout.write(`${server.url}\n`);
  say('open this address in a browser; Ctrl-C stops the server');
  if (flags.open && process.stdout.isTTY) openBrowser(server.url);
  await interruption;
  server.close();
}
