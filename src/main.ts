#!/usr/bin/env node
// First, because bundling does not keep the order of Nest's own import of it.
import 'reflect-metadata';
import { setFlagsFromString } from 'node:v8';
import { runCli } from './cli/program.js';

// V8 would let the heap grow to four times what is in use, which a large run fills with garbage.
setFlagsFromString('--heap-growing-percent=100');
// A run is over in seconds, and optimising its lukewarm code took a quarter of its CPU time. With 30
// times the usual threshold only hot loops are optimised. The flag has a new name from Node 21.
const isNode20 = process.versions.node.startsWith('20.');
setFlagsFromString(
  isNode20 ? '--interrupt-budget=2000000' : '--invocation-count-for-turbofan=90000',
);
await runCli(process.argv);
