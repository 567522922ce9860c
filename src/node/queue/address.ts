import { isIP } from 'node:net';
import { invalidInput } from '../../numerics/failure.js';

/** Options of both ends of a queue. */
export interface QueueOptions {
  /** Such as `redis://user:password@host:6379/0`; `rediss://` uses TLS. */
  readonly url: string;
  /** Gets lines for a log. They never hold credentials. */
  readonly onNotice?: (text: string) => void;
}

/** Where a Redis server is, and how to speak of it without giving credentials away. */
export interface Address {
  /** With the credentials: for the client alone. */
  readonly url: string;
  readonly shown: string;
  /** The name that TLS must announce: hosted servers are often told apart by it. An IP address is none. */
  readonly serverName?: string;
  /** An error's message. Errors themselves are never passed on, since they hold the command that failed. */
  describe(error: unknown): string;
}

const FORM =
  'must be like redis://host[:port][/database], with any user:password@ before the host, ' +
  'and any / ? # % of a password as %2F %3F %23 %25';

function parsed(text: string): URL {
  try {
    const url = new URL(text);
    decodeURIComponent(url.username + url.password);
    // An @ after the host shows that a password was taken for one.
    const sound = url.hostname && /^\/?\d*$/.test(url.pathname) && !(url.search + url.hash).includes('@');
    if (sound && /^rediss?:$/.test(url.protocol)) return url;
  } catch {
    // The parser's error would quote the text.
  }
  throw invalidInput(FORM, { key: 'queue' });
}

/** A password may also come from `RXFEM_QUEUE_PASSWORD`, which keeps it out of the list of processes. */
export function addressOf(text: string): Address {
  const url = parsed(text);
  url.password ||= encodeURIComponent(process.env.RXFEM_QUEUE_PASSWORD ?? '');
  const secrets = [url.password, url.username].flatMap((secret) => [secret, decodeURIComponent(secret)]);
  secrets.push(...url.searchParams.getAll('password'));
  return {
    url: url.href,
    shown: `${url.protocol}//${url.host}${url.pathname}`,
    serverName: url.protocol === 'rediss:' && !isIP(url.hostname.replace(/^\[|\]$/g, '')) ? url.hostname : undefined,
    describe(error) {
      const cause = error instanceof AggregateError ? error.errors[0] : error;
      const message = cause instanceof Error ? cause.message : String(cause);
      return secrets.filter(Boolean).reduce((told, secret) => told.replaceAll(secret, '…'), message);
    },
  };
}
