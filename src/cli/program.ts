import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };

/** Every command's flags. A command's code is loaded only when it runs, which keeps start-up short. */
export const program = new Command('rxfem')
  .description('Adaptive finite elements: solve, estimate the error, remesh, repeat.')
  .version(manifest.version)
  .showSuggestionAfterError()
  .exitOverride();
