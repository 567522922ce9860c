// Uses the built package as users do: under plain Node, through its exports and its command.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { lastValueFrom } from 'rxjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
for (const entry of Object.keys(manifest.exports).filter((path) => !path.endsWith('.json')))
  assert.ok(Object.keys(await import(`rxfem${entry.slice(1)}`)).length > 0, `${entry} exports nothing`);

const { loadCase, loadMesh } = await import('rxfem/node');
const example = 'examples/cases/corner.yaml';
const last = await lastValueFrom((await loadCase(example)).run());
assert.ok(last.solution.errors.H1 < 0.01, 'the true error is above the tolerance');

const out = mkdtempSync(join(tmpdir(), 'rxfem-'));
try {
  execFileSync(process.execPath, [manifest.bin.rxfem, 'run', example, '--out', out], { stdio: 'pipe' });
  const { mesh } = await loadMesh(join(out, 'result.mesh'));
  assert.deepEqual(mesh.coordinates, last.mesh.coordinates, 'the command and the library disagree');
} finally {
  rmSync(out, { recursive: true });
}
console.log(`the built package adapts ${example} to ${last.mesh.vertexCount} vertices`);
