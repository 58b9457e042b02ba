/** Files: matrices in, and matrices, eigenvectors and eigenvalues out. */
export { writeEigenvalues, type WriteEigenvaluesOptions } from "./write/eigenvalues.ts";
export type { ReadOptions } from "./options.ts";
export { readMatrix } from "./read.ts";
export { writeMatrix, type WriteMatrixOptions } from "./write/write.ts";
