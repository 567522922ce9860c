import { putBase64 } from '../../io/bytes/base64.js';
import { ByteBuffer } from '../../io/bytes/byte-buffer.js';
import { escapeXml } from '../../io/xml.js';
import { pageScript } from '../page.generated.js';
import type { RunEvent } from './events.js';

/** The page can load nothing, and can talk only to the server that gave it. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'";

/** An event as a line of JSON, in which no `<` can end a script, and then its shot as a line of base64. */
export function putEvent(out: ByteBuffer, event: RunEvent, separator: string): void {
  out.text(JSON.stringify({ ...event, shot: undefined }).replaceAll('<', '\\u003c'));
  if (event.kind !== 'step' || !event.shot) return;
  out.text(separator);
  putBase64(out, event.shot);
}

/** A whole page with these events; without any, one that asks its server for them. */
export function documentOf(title: string, events: readonly RunEvent[] = []): Uint8Array {
  const out = new ByteBuffer(
    events.reduce((sum, event) => sum + 1.4 * ((event.kind === 'step' && event.shot?.length) || 0) + 2000, 1e6) | 0,
  );
  out.text(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeXml(title)}</title>
<link rel="icon" href="data:,">
<body style="margin: 0; height: 100vh">
<noscript>This page draws its pictures with JavaScript.</noscript>
`);
  for (const event of events) {
    out.text('<script type="text/plain" class="event">');
    putEvent(out, event, '\n');
    out.text('</script>\n');
  }
  out.text(`<script>${pageScript}</script>\n</body>\n</html>\n`);
  return out.finish();
}
