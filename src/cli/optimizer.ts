import { setFlagsFromString } from 'node:v8';
import flagsByV8 from './v8-flags.json' with { type: 'json' };

/**
 * In a run of a few seconds, optimizing takes a third of the processor time, so at the `start` V8 is told to inline less.
 * The kernels for meshes in `space` need its default. Flags are set only for a major version on which that was measured.
 */
export function tuneOptimizer(purpose: 'start' | 'space'): void {
  for (const [major, flags] of Object.entries(flagsByV8))
    if (process.versions.v8.startsWith(`${major}.`)) flags[purpose].forEach((flag) => setFlagsFromString(flag));
}
