// Where a test must expect something else on Windows.
import { pathToFileURL } from 'node:url';
import { test } from '@jest/globals';

/** On Windows `child.kill` ends a process at once, whatever the signal: no handler runs, and there is no status. */
const hasSignals = process.platform !== 'win32';

/** A test of what a process does when it gets a signal. */
export const signalTest = hasSignals ? test : test.skip;

/** Part of the result of a process that ends in good order at a signal. */
export const ENDED_BY_SIGNAL = hasSignals ? { status: 0 } : { status: null };

/** What the `importer` option is given for a file. */
export const specifierFor = (path) => (process.platform === 'win32' ? pathToFileURL(path).href : path);
