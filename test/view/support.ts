import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { inflateSync } from 'node:zlib';
import { onTestFinished } from 'vitest';
import { cli } from '../support/commands.js';

/** Markup, a spreadsheet formula and a replacement pattern in one name. */
export const NASTY = `=</script><!--<img src=x onerror="globalThis.hacked=1">$&'`;

export const caseOf = (changes = {}) =>
  JSON.stringify({
    domain: {
      box: [
        [0, 0],
        [1, 1],
      ],
      cells: 4,
    },
    problem: {
      kind: 'elliptic',
      source: '2*pi^2*sin(pi*x)*sin(pi*y)',
      exact: 'sin(pi*x)*sin(pi*y)',
      boundary: [{ on: 'all', value: 0 }],
    },
    adapt: { vertices: 120 },
    ...changes,
  });

/** Starts a command that serves a page, and stops it when the test ends. */
export async function served(cwd, ...args) {
  const child = spawn(process.execPath, [cli, ...args], { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [line] = await once(child.stdout, 'data');
  return { child, url: String(line).trim() };
}

/** Reads an RGB file whose rows use filter 1. */
export function decodePng(bytes) {
  const file = Buffer.from(bytes);
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  const rows = inflateSync(file.subarray(41, 41 + file.readUInt32BE(33)));
  const stride = 1 + 3 * width;
  for (let at = 0; at < rows.length; at++) if (at % stride > 3) rows[at] += rows[at - 3];
  const at = (x, y) => [...rows.subarray(y * stride + 1 + 3 * x, y * stride + 4 + 3 * x)];
  const share = (holds) => {
    let count = 0;
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) count += Number(holds(at(x, y)));
    return count / (width * height);
  };
  return { width, height, at, share };
}
