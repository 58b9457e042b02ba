/** One job for `eigs`, in a process of its own: see protocol.ts. */

import assert from "node:assert/strict";
import { resourceUsage } from "node:process";
import { type Complex, eigs, type NdArray } from "../../mod.ts";
import { type Job, readArray, type Reply, writeArray } from "./protocol.ts";

/** On Linux, maxRSS would include the peak of the process that started us. */
function peakBytes(): number {
  if (Deno.build.os !== "linux") return resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/status"))![1]) * 1024;
}

function byRows(array: NdArray | null): Float64Array | null {
  if (!array) return null;
  const [n, k] = array.shape;
  return new Float64Array(n * k).map((_, at) => array.get(Math.floor(at / k), at % k));
}

const { folder, cap, options, solves = 1 }: Job = JSON.parse(Deno.args[0]);
const resident = [Deno.memoryUsage().rss];
const [indptr, indices, data, imag] = ["indptr", "indices", "data", "imag"]
  .map((name) => readArray(`${folder}/${name}`));
const rows = {
  n: indptr!.byteLength / 4 - 1,
  indptr: new Int32Array(indptr!),
  indices: new Int32Array(indices!),
  data: new Float64Array(data!),
  imag: imag && new Float64Array(imag),
};

let first: Complex[] | undefined;
for (let solve = 1; solve <= solves; solve++) {
  const start = performance.now();
  const signal = cap === undefined ? undefined : AbortSignal.timeout(Math.ceil(1000 * cap));
  const { status, values, vectors, work, method } = await eigs(rows, { ...options, signal });
  const seconds = (performance.now() - start) / 1000;
  resident.push(Deno.memoryUsage().rss);
  // Only the last answer is checked in full, so the others must equal it.
  assert.deepEqual(values, first ??= values);
  if (solve < solves) continue;
  const reply: Reply = {
    status: status === "aborted" ? "capped" : status,
    values,
    seconds,
    products: work.mvps,
    peak: peakBytes(),
    resident,
    dense: method === "dense",
  };
  writeArray(`${folder}/re`, byRows(vectors.re));
  writeArray(`${folder}/im`, byRows(vectors.im));
  console.log(JSON.stringify(reply));
}
