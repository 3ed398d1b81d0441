/** TypeScript's error codes, grouped by what they mean for the wiring. */
export const CODES = {
  unassignable: 2322,
  unsatisfied: 2344,
  tooDeep: [2321, 2589, 2590, 2859],
  count: [2554, 2555, 2556, 2575],
  abstract: [2511],
  notAClass: [2350, 7009],
  hiddenConstructor: [2673, 2674],
  noMember: [2339, 2493, 2551, 7053],
  hiddenMember: [2341, 2445],
  maybeAbsent: [2531, 2532, 2533, 18047, 18048, 18049],
  readOnly: [2540],
  needsTypeArguments: [2314, 2707],
  notAType: [2503, 2694, 2702, 2709, 2713, 2724, 2749],
  noModule: [2306, 2307, 2580, 2591, 2792, 7016],
  noExport: [1192, 2305, 2459, 2460, 2613, 2614, 2694, 2724],
};

export interface Diagnostic {
  /** The line in the proof, counted from 1. It is 0 for an error in any other file. */
  line: number;
  code: number;
  text: string;
}

/** Compiles the text of a proof as a file of the project, and returns the errors. */
export type CheckProof = (text: string) => Diagnostic[];
