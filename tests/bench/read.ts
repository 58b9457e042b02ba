/**
 * Reading Matrix Market, against SciPy's `mmread`: deno run -A tests/bench/read.ts
 *
 * Each read is the first in a fresh process, of a file in the page cache, and the best of three
 * counts. Ours includes the assembly of compressed rows; `mmread` stops at triplets. Memory is the
 * growth of the peak resident size. The PYTHON variable chooses the peer: SciPy before 1.12 has a
 * much slower reader.
 */
import { resourceUsage } from "node:process";
import { readMatrix } from "../../lib/io/mod.ts";

const ENTRIES = 5_000_000, PER_ROW = 10, RUNS = 3;

/** Random positions and 17-digit values, in the order of columns or in none. */
const generate = (count: number, shuffled: boolean) => `
random = np.random.default_rng(1)
n = ${count / PER_ROW}
rows, columns = random.integers(0, n, (2, ${count}))
order = ${shuffled ? "slice(None)" : "np.lexsort((rows, columns))"}
A = sp.coo_matrix((random.standard_normal(${count}), (rows[order], columns[order])), (n, n))
sio.mmwrite("A.mtx", A, precision=17, symmetry="general")
A = A.tocsr()
print(json.dumps({"nnz": A.nnz, "sum": abs(A.data).sum(), "version": scipy.__version__}))`;

const PEER = `
import time
start = time.perf_counter()
sio.mmread("A.mtx")
print(time.perf_counter() - start)`;

async function readOnce(path: string) {
  const before = Deno.memoryUsage().rss, start = performance.now();
  const { nnz, csr } = await readMatrix(path);
  const seconds = (performance.now() - start) / 1000;
  const megabytes = (resourceUsage().maxRSS * 1024 - before) / 1e6;
  return { seconds, megabytes, nnz, sum: csr.data.reduce((sum, x) => sum + Math.abs(x), 0) };
}

async function measure(folder: string, count: number, shuffled: boolean) {
  const { runPython } = await import("../io/python.ts");
  const expected = await runPython(generate(count, shuffled), folder);
  const args = ["run", "-A", import.meta.url, `${folder}/A.mtx`];
  let seconds = Infinity, megabytes = Infinity, peer = Infinity;
  for (let run = 0; run < RUNS; run++) {
    const { stdout } = await new Deno.Command(Deno.execPath(), { args, stderr: "inherit" })
      .output();
    const ours = JSON.parse(new TextDecoder().decode(stdout));
    if (ours.nnz !== expected.nnz || !(Math.abs(ours.sum / expected.sum - 1) < 1e-10)) {
      throw new Error("readMatrix gave another matrix than SciPy wrote");
    }
    seconds = Math.min(seconds, ours.seconds), megabytes = Math.min(megabytes, ours.megabytes);
    peer = Math.min(peer, await runPython(PEER, folder));
  }
  console.log(
    `${count} entries, ${shuffled ? "shuffled" : "by columns"}: ${seconds.toFixed(3)} s and ` +
      `${megabytes.toFixed(0)} MB; SciPy ${expected.version} ${peer.toFixed(3)} s; ` +
      `ratio ${(seconds / peer).toFixed(2)}`,
  );
  return { seconds, megabytes, ratio: seconds / peer };
}

async function compare(): Promise<boolean> {
  const { python } = await import("../io/python.ts");
  if (!python) throw new Error("no Python with SciPy was found; set the variable PYTHON");
  const folder = await Deno.makeTempDir();
  try {
    const small = await measure(folder, ENTRIES / 10, false);
    const large = await measure(folder, ENTRIES, false);
    const shuffled = await measure(folder, ENTRIES, true);
    const time = large.seconds / small.seconds, memory = large.megabytes / small.megabytes;
    console.log(
      `10 × the entries: ${time.toFixed(1)} × the time, ${memory.toFixed(1)} × the memory`,
    );
    return Math.max(large.ratio, shuffled.ratio) <= 3 && Math.max(time, memory) <= 12;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

if (Deno.args.length > 0) console.log(JSON.stringify(await readOnce(Deno.args[0])));
else if (!await compare()) {
  console.error("missed: within 3 × SciPy's time, and at most 12 × the cost for 10 × the entries");
  Deno.exit(1);
}
