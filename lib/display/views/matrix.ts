/** A matrix: its size, its symmetry, and where its entries lie. */

import type { Csr } from "../../space/csr.ts";
import type { Matrix } from "../../operators/matrix.ts";
import { extent } from "../chart/axes.ts";
import type { Panel } from "../chart/panel.ts";
import { raster, SOLID } from "../chart/raster.ts";
import { count, counted, number, printable, scalar } from "../format.ts";
import { type Block, numbered, type View } from "../view.ts";

const CELLS = 140, SMALL = 8, COMMENTS = 40;

/** For each cell of a grid over the first `size` rows and columns, log₁₀ of its largest entry. */
function largestEntries({ indptr, indices, data, imag }: Csr, size: number, cells: number) {
  const largest = new Float64Array(cells * cells), share = cells / size;
  for (let i = 0; i < size; i++) {
    const row = cells * Math.floor(i * share);
    for (let k = indptr[i]; k < indptr[i + 1] && indices[k] < size; k++) {
      const cell = row + Math.floor(indices[k] * share);
      const modulus = imag ? Math.hypot(data[k], imag[k]) : Math.abs(data[k]);
      if (modulus > largest[cell]) largest[cell] = modulus;
    }
  }
  return largest.map((x) => x > 0 ? Math.log10(x) : NaN);
}

/** Enough rows to take in the band of the first, if that leaves each entry a cell of its own. */
function cornerSize({ indptr, indices }: Csr): number {
  const size = 10 * Math.ceil(0.13 * indices[indptr[1] - 1]);
  return size > 60 && size <= CELLS ? size : 60;
}

function patterns({ csr, n, nnz }: Matrix): Panel[] {
  const parts = (n > CELLS ? [n, cornerSize(csr)] : [n]).map((size) => {
    const cells = Math.min(size, CELLS);
    return { size, cells, logs: largestEntries(csr, size, cells) };
  });
  const [low, high] = extent(parts.flatMap(({ logs }) => [...logs]));
  const places = (nnz === 0 ? [] : high > low ? [0, 0.5, 1] : [0]).map((t) =>
    [t, number(10 ** (low + t * (high - low)), 2)] as const
  );
  return parts.map(({ size, cells, logs }) => {
    const span = [0.5, size + 0.5] as const;
    const values = logs.map((log) => (log - low) / (high - low || 1));
    const field = { columns: cells, rows: cells, values, x: span, y: span, ramp: SOLID };
    return {
      title: size === n ? "Sparsity pattern" : `The first ${size} rows and columns`,
      width: n <= SMALL ? 230 : 320,
      aspect: 1,
      x: { label: "column", type: "count", domain: span },
      y: { label: "row", type: "count", domain: [span[1], span[0]] },
      layers: [raster(field, size === n ? places : [], "|entry|")],
    };
  });
}

function entries({ n, indptr, indices, data, imag }: Csr): Block {
  const columns = Array.from({ length: n }, (_, j) => String(j + 1));
  return numbered(columns, columns, (_, i) => {
    const row = columns.map(() => "0");
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      row[indices[k]] = scalar({ re: data[k], im: imag?.[k] ?? 0 }, 6);
    }
    return row;
  });
}

export function matrixView(A: Matrix): View {
  const kind = A.complex
    ? `complex ${A.symmetric ? "Hermitian" : "non-Hermitian"}`
    : `real ${A.symmetric ? "symmetric" : "nonsymmetric"}`;
  const comments = A.comments.slice(0, COMMENTS).map((line) => printable(line, 200));
  if (A.comments.length > COMMENTS) comments.push("…");
  return {
    title: `${A.name ? `${printable(A.name, 100)}: ` : ""}${count(A.n)} × ${count(A.n)} matrix`,
    blocks: [
      { facts: [kind, counted(A.nnz, "nonzero"), `${number(A.cost, 3)} per row`] },
      A.reading !== null && { text: `Read as ${printable(A.reading.summary, 300)}.` },
      ...(A.reading?.warnings ?? []).map((warning) => ({ warning: printable(warning) })),
      A.n <= SMALL && entries(A.csr),
      { panels: () => patterns(A) },
      comments.length > 0 && { section: "Comments", blocks: [{ verbatim: comments }] },
    ],
  };
}
