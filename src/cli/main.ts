import { CommanderError } from 'commander';
import { Failure } from '../numerics/failure.js';
import { say } from './messages.js';
import { program } from './program.js';

// A reader that has seen enough, such as `head`, closes the pipe; the run still writes its files.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof Failure) {
    say(`${error.kind === 'not-converged' ? 'did not converge' : 'error'}: ${error.message}`);
    process.exitCode = error.kind === 'not-converged' ? 3 : 2;
  } else throw error;
});
