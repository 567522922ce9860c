#!/usr/bin/env node
import { loadChunk } from './bytecode.js';
import { tuneOptimizer } from './optimizer.js';

tuneOptimizer('start');
loadChunk('./main.js');
