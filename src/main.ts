#!/usr/bin/env node
// First, because bundling does not keep the order of Nest's own import of it.
import 'reflect-metadata';
import { runCli } from './cli/program.js';

await runCli(process.argv);
