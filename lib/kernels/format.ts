// What the TypeScript and the AssemblyScript must agree on. Both compilers read this file.

/** Vectors are padded with zeros to a multiple of this many rows. */
export const PADDING = 8;
/** The most rows in a tile of a matrix. */
export const TILE_ROWS = 2048;
/** The most threads, and the most operations that wait in the queue. */
export const MAX_THREADS = 16;
export const QUEUE_LENGTH = 256;
/** The most chunks into which a sum over the rows is cut. */
export const MAX_CHUNKS = 64;
/** The rows that a thread holds aside while it transforms a basis in place. */
export const TRANSFORM_ROWS = 256;
/** The bytes that the module keeps for itself at the start of memory. */
export const RESERVED = 65536 + MAX_THREADS * 32 * TILE_ROWS;

// Jobs on a basis.
export const INNER = 1;
export const UPDATE = 2;
export const UPDATE_INNER = 3;
export const UPDATE_SCALE = 4;
export const TRANSFORM = 5;
