/** Past any of these, the code concerned is unknown. docs/limits.md states them for users. */
export const LIMITS = {
  /** Steps for one top-level statement, or for one question that a container's model asks. */
  stepsPerTask: 1_000_000,
  /** For a call on unknown input or an uncertain path, unless the function leads to a container's API. */
  stepsPerCallOnUnknown: 4000,
  /** A path that depends on more tests than this is uncertain. */
  testsAroundCall: 6,
  stepsPerLibraryCall: 100_000,
  /** For a loop over an unknown list, outside the functions that lead to a container's API. */
  stepsPerUnknownLoop: 600,
  stepsPerRun: 20_000_000,
  callDepth: 100,
  /** How often a function may call itself under conditions that cannot be decided. */
  undecidedRecursion: 2,
  /** Tests in one condition, or in one value that depends on conditions. */
  conditionSize: 120,
  /** How far the writes of code that is not run are traced: through functions, and along a path of names. */
  calleesOfUnrunCode: 80,
  linksInUnrunCode: 8,
  /** Any argument may be a callback, and following each all the way would take as long as the rest. */
  linksToCallback: 3,
  loopTurns: 20_000,
  arrayLength: 100_000,
  stringLength: 100_000,
  /** Of a library that has nothing to do with a container, files up to this size are read to identify a token. */
  unrelatedFileBytes: 300_000,
};

export const TOO_INTRICATE = { reason: 'it depends on too many conditions', place: undefined };
export const TOO_MANY_STEPS = 'the code takes too many steps to follow';
