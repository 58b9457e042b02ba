// What the TypeScript and the AssemblyScript must agree on. Both compilers read this file.

// The start of memory: the words that threads share, the job, a pointer, the tasks, and the system.
export const JOB = 256;
export const SCRATCH_TOP = 384;
export const TASKS = 512;
export const SYSTEM = 1024;

/** The most pivots between two updates of a front. */
export const BLOCK = 48;
/** A pivot column of the scaled matrix that is no larger than this is zero to working precision. */
export const TINY = 2.220446049250313e-16;

// Jobs.
export const ADVANCE = 0;
export const UPDATE = 1;
export const FORWARD = 2;
export const BACKWARD = 3;

// The two triangular factors of L·D·Wᴴ. For a Hermitian matrix W is L.
export const L = 0;
export const W = 1;

// Why the elimination of a piece has stopped.
export const PAUSED = 0;
export const FINISHED = 1;
export const NEEDS_STACK = 2;
export const NEEDS_STORE = 3;
export const NEEDS_UPDATE = 4;

// The record of a piece starts with these doubles, for the TypeScript to read.
export const STATE = 0;
/** The bytes or the flops that it waits for. */
export const NEED = 1;
export const FLOPS = 2;
/** The entries stored, and the panels and the slots of the solution that they take on each side. */
export const ENTRIES = 3;
export const PANELS = 4;
export const SLOTS = 5;
/** Pivots: of order two, negative, and null. */
export const PAIRS = 6;
export const NEGATIVE = 7;
export const NULLS = 8;
/** The order of the largest front, and the largest row sum of |L||D||Lᴴ|. */
export const LARGEST = 9;
export const GROWTH = 10;
export const PIECE_BYTES = 320;
