// What the TypeScript and the AssemblyScript must agree on. Both compilers read this file.

/** Vectors are padded with zeros to a multiple of this many rows. */
export const SLICE = 8;
/** The most rows in a tile of a matrix. */
export const TILE_ROWS = 4032;
export const MAX_THREADS = 16;
/** The most tasks in a job: one for each bit of a 64-bit word. */
export const MAX_TASKS = 64;
/** The most operations that wait in the queue. */
export const QUEUE_LENGTH = 240;
/** The rows that a thread holds aside while it transforms a basis in place. */
export const TRANSFORM_ROWS = 256;

// The start of memory: two shared words, the job, the queue, and each thread's scratch.
export const OPEN_TASKS = 128;
export const UNFINISHED = 136;
export const JOB = 256;
export const QUEUE = 1024;
export const SCRATCH = 32768;
export const SCRATCH_BYTES = 24 * TILE_ROWS;
export const RESERVED = SCRATCH + MAX_THREADS * SCRATCH_BYTES;

// Jobs.
export const INNER = 0;
export const UPDATE = 1;
export const UPDATE_INNER = 2;
export const UPDATE_SCALE = 3;
export const TRANSFORM = 4;
export const TRAPEZOIDS = 5;
export const TRIANGLES = 6;

// A tile is a list of batches [kind, indices, end of indices, values], run in this order of kinds.
// A batch is a run of the records below, given as indices; values. Rows and columns count bytes.

/** [row]: the scattered rows of a tile in which a stencil runs over some of them. */
export const SAVE = 0;
/** [row, end, 2 offsets]; the coefficients at −1, 0, 1 and at the offsets. */
export const STAR5 = 1;
/** [row, end, 4 offsets]; likewise. */
export const STAR7 = 2;
/** [row, end, width, offsets]; a coefficient for each offset. */
export const STENCIL = 3;
/** [row, width, for each diagonal its offset and the address of its eight values]. */
export const DIAGONALS = 4;
/** BLOCK + h, for h ≤ 8 rows: [row, width, columns]; h × 2 values for each column and the next. */
export const BLOCK = 4;
/** [4 rows, width, 4 columns for each step]; 4 values for each step. */
export const SCATTERED = 13;
/**
 * [4 rows, width, shared, 4 columns for each step]; the 4 values that the first `shared` steps have
 * in common, then 4 values for each later step.
 */
export const REPEATED = 14;
/** [row, width, 4 columns for each step]; 4 values for each step. */
export const LONG = 15;
/** [row, column, width, pitch], in bytes; eight rows from that column on, `pitch` apart. */
export const DENSE = 16;
/** Ends the list. */
export const END = 17;
