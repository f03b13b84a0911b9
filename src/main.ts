#!/usr/bin/env node
// First, because bundling does not keep the order of Nest's own import of it.
import 'reflect-metadata';
import { setFlagsFromString } from 'node:v8';
import { runCli } from './cli/program.js';

// V8 would let the heap grow to four times what is in use, which a large run fills with garbage.
setFlagsFromString('--heap-growing-percent=100');
await runCli(process.argv);
