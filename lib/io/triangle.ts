/** Whether a file's entries are the whole matrix, or only one of each symmetric pair. */
import { InputError } from "../errors.ts";
import { fromBatches } from "../operators/batches.ts";
import { Matrix } from "../operators/matrix.ts";
import type { Csr } from "../space/csr.ts";
import { allocate, first } from "./entries.ts";
import type { Settings } from "./options.ts";
import type { Parsed } from "./parsed.ts";

interface Completion {
  csr: Csr;
  mirrored: boolean;
  /** For the summary. */
  note?: string;
  warning?: string;
}

const REMEDY = "set the option symmetric to true or false";

/** The matrix that the stored entries stand for. The option `symmetric` overrules the file. */
export function complete(
  stored: Matrix,
  { layout, storage = "whole" }: Parsed,
  { symmetric, graph }: Settings,
): Completion {
  const { csr } = stored, edges = layout === "edges";
  if (storage === "mirrored") return { csr, mirrored: true, note: "mirrored" };
  const presumed = storage === "implied" || (graph === true && storage !== "directed");
  if (symmetric ?? (presumed && (edges || !hasPair(csr)))) {
    return stored.symmetric ? asStored(csr) : mirror(csr, edges);
  }

  const side = triangleOf(csr), unsaid = storage === "unsaid" && symmetric === undefined;
  if (edges) {
    const doubt = unsaid && !stored.symmetric && !hasPair(csr) &&
      "no edge is listed in both directions, and the graph is read as directed; " +
        `to say whether it is undirected, ${REMEDY}`;
    return asStored(csr, stored.symmetric ? undefined : "directed", doubt);
  }
  const doubt = unsaid && side !== undefined &&
    `only the ${side} triangle is stored, and the matrix is read as triangular; ` +
      `to say whether it is half of a symmetric one, ${REMEDY}`;
  return asStored(csr, side && `${side} triangle as stored`, doubt);
}

function asStored(csr: Csr, note?: string, doubt: string | false = false): Completion {
  return { csr, mirrored: false, note, warning: doubt || undefined };
}

/** The side of the diagonal that has entries, if only one has. */
function triangleOf({ n, indptr, indices }: Csr): "lower" | "upper" | undefined {
  let lower = false, upper = false;
  for (let i = 0; i < n && !(lower && upper); i++) {
    if (indptr[i] === indptr[i + 1]) continue;
    lower ||= indices[indptr[i]] < i, upper ||= indices[indptr[i + 1] - 1] > i;
  }
  return lower === upper ? undefined : lower ? "lower" : "upper";
}

function isStored({ indptr, indices }: Csr, i: number, j: number): boolean {
  for (let from = indptr[i], to = indptr[i + 1]; from < to;) {
    const middle = (from + to) >>> 1;
    if (indices[middle] === j) return true;
    if (indices[middle] < j) from = middle + 1;
    else to = middle;
  }
  return false;
}

/** Whether some entry off the diagonal is stored together with its mirror image. */
function hasPair(csr: Csr): boolean {
  const { n, indptr, indices } = csr;
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1] && indices[k] < i; k++) {
      if (isStored(csr, indices[k], i)) return true;
    }
  }
  return false;
}

/** Adds the images that are missing. Only a graph may list some pairs whole and others by half. */
function mirror(csr: Csr, edges: boolean): Completion {
  const { n, indptr, indices, data, imag } = csr;
  if (!edges && hasPair(csr)) {
    throw new InputError(
      "the option symmetric mirrors one triangle, but this file stores both, and they do not agree",
    );
  }
  const rows = new Int32Array(data.length);
  for (let i = 0; i < n; i++) rows.fill(i, indptr[i], indptr[i + 1]);
  // A Hermitian matrix has a real diagonal.
  const conjugate = imag?.every((part, k) => part === 0 || rows[k] !== indices[k]);
  const images = allocate(n, data.length, imag !== null);
  let count = 0;
  for (let k = 0; k < data.length; k++) {
    if (isStored(csr, indices[k], rows[k])) continue;
    images.rows[count] = indices[k], images.columns[count] = rows[k];
    if (imag) images.imag![count] = conjugate ? -imag[k] : imag[k];
    images.values[count++] = data[k];
  }
  const batches = [{ rows, columns: indices, values: data, imag }, first(images, count)];
  const whole = fromBatches(n, imag !== null, () => batches);
  if (edges && !imag && !new Matrix(whole).symmetric) {
    throw new InputError(
      "the graph is taken as undirected, but an edge has a different weight in each direction",
    );
  }
  const how = !imag ? "" : conjugate ? " with conjugates" : " without conjugates";
  return { csr: whole, mirrored: true, note: edges ? "undirected" : `mirrored${how}` };
}
