// A thread of `rxfem run`. It meets no user's module, so it need not load the library's bundle, which takes 0.25 s.
import { loadChunk } from './bytecode.js';

export default loadChunk('./part-thread.js').default;
