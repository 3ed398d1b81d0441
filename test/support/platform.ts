// Where a test must expect something else on Windows.
import { pathToFileURL } from 'node:url';
import { test } from '@jest/globals';

const onWindows = process.platform === 'win32';

/** A test of what Windows lacks, such as a rename that replaces a link to a folder. */
export const unixTest = onWindows ? test.skip : test;

/** A test of what a process does at a signal. On Windows `child.kill` ends it at once: no handler runs, and it has no status. */
export const signalTest = unixTest;

/** Part of the result of a process that ends in good order at a signal. */
export const ENDED_BY_SIGNAL = { status: onWindows ? null : 0 };

/** What the `importer` option is given for a file. */
export const specifierFor = (path) => (onWindows ? pathToFileURL(path).href : path);
