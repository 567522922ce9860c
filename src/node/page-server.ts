import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { invalidInput } from '../numerics/failure.js';

const LOOPBACK = '127.0.0.1';
/** Any other name in the Host header is a foreign site that has pointed itself at this machine. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = {
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Resource-Policy': 'same-origin',
};

interface PageServer {
  readonly url: string;
  close(): void;
}

/** Serves one page on loopback, and with `onListener` its stream of events. It never reads a file. Port 0 is any free one. */
export async function servePage(
  page: Uint8Array,
  port: number,
  onListener?: (stream: ServerResponse) => void,
): Promise<PageServer> {
  const server = createServer(({ method, url = '', headers }, response) => {
    const answer = (status: number, type: string): ServerResponse =>
      response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` });
    const [path] = url.split('?');
    if (!OWN_HOST.test(headers.host ?? '')) answer(403, 'text/plain').end('Forbidden\n');
    else if (method !== 'GET' && method !== 'HEAD') answer(405, 'text/plain').end('Method not allowed\n');
    else if (path === '/') answer(200, 'text/html').end(page);
    else if (path === '/events' && method === 'GET' && onListener) onListener(answer(200, 'text/event-stream'));
    else answer(404, 'text/plain').end('Not found\n');
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const reason = error instanceof Error && 'code' in error && error.code === 'EADDRINUSE' ? 'it is in use' : error;
    throw invalidInput(`cannot listen on port ${port}: ${reason}; choose another`, { key: '--port' });
  }
  const address = server.address();
  return {
    url: `http://${LOOPBACK}:${typeof address === 'object' ? address?.port : port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
