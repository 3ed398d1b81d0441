// `npm test` takes one of each kind, with only what the root installs. `npm run test:matrix` runs every test file that
// imports this one, with all of its cases.
import { describe, test } from '@jest/globals';

// No way to set a variable in a script works in both sh and cmd.exe, so the script is known by its name.
const whole = process.env.npm_lifecycle_event === 'test:matrix' || process.env.MATRIX === 'all';

/** `all` in the matrix, and `few` in `npm test`. */
export const matrix = (all, few) => (whole ? all : few);

const leaveOut = () => undefined;

/** A test that only the matrix has, since `npm test` has another of its kind. */
export const matrixTest = whole ? test : Object.assign(leaveOut, { each: () => leaveOut });

/** As `matrixTest`, for a group with a costly set-up. */
export const matrixDescribe = whole ? describe : leaveOut;

/** All of `cases` in the matrix, and the first few in `npm test`. */
export const sample = (cases, count = 1) => matrix(cases, cases.slice(0, count));
