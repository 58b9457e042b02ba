/** One job for `eigs`, of this version or another. Run as a script, it follows protocol.ts. */

import assert from "node:assert/strict";
import type * as Library from "../../mod.ts";
import {
  type Columns,
  type Form,
  type Job,
  peakOf,
  readCsr,
  type Reply,
  writeArray,
} from "./protocol.ts";

type Csr = Library.Csr;

function inForm({ operator }: typeof Library, A: Csr, as?: Form) {
  const { n, indptr, indices, data } = A;
  if (as === "rows") {
    return Array.from({ length: n }, (_, i) => {
      const row = new Array<number>(n).fill(0);
      for (let k = indptr[i]; k < indptr[i + 1]; k++) row[indices[k]] = data[k];
      return row;
    });
  }
  const apply = (x: Float64Array, out: Float64Array) => {
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) sum += data[k] * x[indices[k]];
      out[i] = sum;
    }
  };
  return as === "function" ? operator({ n, apply, symmetric: true }) : A;
}

function endToEnd(array: Library.NdArray): Float64Array {
  const [n, k] = array.shape, flat = new Float64Array(n * k);
  for (let j = 0; j < k; j++) for (let i = 0; i < n; i++) flat[j * n + i] = array.get(i, j);
  return flat;
}

export async function solve(
  library: typeof Library,
  { A, B }: { A: Csr; B?: Csr },
  { options, as, solves = 1 }: Omit<Job, "folder">,
  announce: (word: string) => void = () => {},
): Promise<{ reply: Reply; vectors: Columns }> {
  const input = inForm(library, A, as), resident: number[] = [];
  let first: Library.Complex[] | undefined;
  announce("started");
  for (;;) {
    const start = performance.now();
    const result = await library.eigs(input, B ? { ...options, B } : options);
    const seconds = (performance.now() - start) / 1000, { status, values, work } = result;
    // Only the last answer is checked in full, so the others must equal it.
    assert.deepEqual(values, first ??= values);
    if (resident.push(Deno.memoryUsage().rss) < solves) continue;
    announce("stopped");
    const way = result.method === "dense" ? "dense" : result.transform, peak = peakOf(Deno.pid);
    const { re, im } = result.vectors;
    return {
      reply: {
        status,
        values,
        seconds,
        peak,
        way,
        products: work.mvps,
        solves: work.solves,
        resident,
      },
      vectors: { re: endToEnd(re), im: im && endToEnd(im) },
    };
  }
}

if (import.meta.main) {
  const job: Job = JSON.parse(Deno.args[0]), { folder } = job;
  const library = await import(job.module!), before = Deno.memoryUsage().rss;
  const matrices = { A: readCsr(`${folder}/A`)!, B: readCsr(`${folder}/B`) };
  const { reply, vectors } = await solve(library, matrices, job, console.log);
  writeArray(`${folder}/re`, vectors.re), writeArray(`${folder}/im`, vectors.im);
  console.log(JSON.stringify({ ...reply, resident: [before, ...reply.resident!] }));
}
