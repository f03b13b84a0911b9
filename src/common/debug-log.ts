// The debug log: one line of JSON for each adb request and each decision. It is off unless
// WIFLEET_DEBUG or the console turns it on, and people attach it to bug reports.
import { closeSync, fchmodSync, fstatSync, openSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';
import { packageVersion } from './package.js';
import { cannotWrite, PRIVATE_FILE } from './private-file.js';

/**
 * Codes, counts, serials and other names only. Never pass a secret, a hash of one, a tablet's
 * output or an error's message. Objects are ruled out so that no network is logged whole.
 */
export type DebugFacts = Record<
  string,
  string | number | boolean | null | undefined | readonly (string | number)[]
>;

// A log that was left on must not fill the disk that holds the database.
const MAX_BYTES = 200 * 1024 * 1024;

let log: { path: string; descriptor: number; bytesWritten: number } | undefined;

/** Appends to this file from now on. Only its owner can read it, even if it was there before. */
export function startDebugLog(file: string): void {
  const path = resolve(file);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'a', PRIVATE_FILE);
    const stats = fstatSync(descriptor);
    if (stats.isFile() && stats.mode & 0o077) fchmodSync(descriptor, PRIVATE_FILE);
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw cannotWrite(path, error);
  }
  stopDebugLog();
  log = { path, descriptor, bytesWritten: 0 };
  const { version: node, platform } = process;
  append('log', 'started', { wifleet: packageVersion(), node, platform });
}

export function stopDebugLog(): void {
  if (log) closeSync(log.descriptor);
  log = undefined;
}

/** The file that is being written, or `undefined` while the log is off. */
export function debugLogPath(): string | undefined {
  return log?.path;
}

/** Records what was decided and from which facts, as in `logDecision('method', { tablet, method })`. */
export function logDecision(name: string, facts: DebugFacts = {}): void {
  append('decision', name, facts);
}

export function logAdbRequest(name: string, facts: DebugFacts): void {
  append('adb', name, facts);
}

function append(type: 'log' | 'decision' | 'adb', name: string, facts: DebugFacts): void {
  if (!log) return;
  const isFull = log.bytesWritten > MAX_BYTES;
  const entry = isFull ? { type: 'log', name: 'full' } : { type, name, ...facts };
  const line = JSON.stringify({ at: new Date().toISOString(), pid: process.pid, ...entry });
  try {
    // The write is synchronous, so that the last lines before a crash are in the file.
    log.bytesWritten += writeSync(log.descriptor, `${line}\n`);
    if (isFull) stopDebugLog();
  } catch {
    // A full disk ends the log, and never a write to a tablet.
    stopDebugLog();
  }
}
