/** Files: matrices in, and matrices, eigenvectors and eigenvalues out. */
export { writeEigenvalues, type WriteEigenvaluesOptions } from "./eigenvalues.ts";
export type { ReadOptions } from "./options.ts";
export { readMatrix } from "./read.ts";
export { writeMatrix, type WriteMatrixOptions } from "./write.ts";
