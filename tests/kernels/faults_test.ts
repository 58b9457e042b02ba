import assert from "node:assert/strict";
import { OPEN_TASKS } from "../../lib/space/wasm/format.ts";

/** Runs a command, which must succeed by itself within a minute, and returns what it prints. */
async function output(command: string, args: string[]): Promise<string> {
  const signal = AbortSignal.timeout(60_000), env = { NO_COLOR: "1" };
  const { success, stdout, stderr } = await new Deno.Command(command, { args, signal, env })
    .output();
  const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  assert.ok(success, text(stdout) + text(stderr));
  return text(stdout);
}

/** A process whose workers take one task, and then do `ending` in place of it. */
function withDoomedWorkers(ending: string, program: string): Promise<string> {
  const sabotage = `
    WebAssembly.Instance = class {
      constructor(_, { env: { memory } }) {
        const words = new Int32Array(memory.buffer), at = ${OPEN_TASKS / 4};
        this.exports = {
          help() {
            while (!(Atomics.and(words, at, ~2) & 2));
            ${ending}
          },
        };
      }
    };`;
  const source = `
    import { openSpace } from "${import.meta.resolve("../../lib/space/wasm/open.ts")}";
    globalThis.Blob = class extends Blob {
      constructor(parts, options) { super([${JSON.stringify(sabotage)}, ...parts], options); }
    };
    function sums(rounds) {
      const space = openSpace({ n: 1e5, complex: false, matrices: [], vectors: 8, threads: 2 });
      const V = space.acquire(8);
      for (const v of V) space.write(v, new Float64Array(1e5).fill(2));
      try {
        while (rounds--) space.inner(V, V);
        return space.inner(V, V).re.get(3, 5);
      } finally {
        space.close();
      }
    }
    ${program}`;
  const url = `data:text/javascript,${encodeURIComponent(source)}`;
  return output(Deno.execPath(), ["run", "--no-check", url]);
}

Deno.test("a worker that dies holding a task is an error, and the next run is right", async () => {
  const program = `
    try { sums(Infinity); } catch (error) { console.log(String(error)); }
    console.log(sums(20));`;
  const endings = [
    "throw new RangeError();",
    "close(); Atomics.wait(words, 0, words[0]);",
  ];
  for (const printed of await Promise.all(endings.map((end) => withDoomedWorkers(end, program)))) {
    assert.match(printed, /^WorkerFault: a worker thread died.*again.*\n400000\n$/);
  }
});

Deno.test("a solve goes on alone when a worker dies", async () => {
  const program = `
    const { eigs, gallery } = await import("${import.meta.resolve("../../mod.ts")}");
    const A = gallery.laplacian(200, { dimensions: 2 });
    const { status, values } = await eigs(A, { nev: 1, factorize: false, threads: 2 });
    console.log(status, Math.abs(values[0].re / gallery.spectrum(A)[0].re - 1) < 1e-9);`;
  assert.equal(await withDoomedWorkers("throw new RangeError();", program), "converged true\n");
});

Deno.test("a large space still works where 4 GiB at once is refused", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const file = decodeURIComponent(new URL("memory_test.ts", import.meta.url).pathname);
  const script = `ulimit -d 3000000; exec "$0" test -A --no-check --filter "have served" "$1"`;
  assert.match(await output("sh", ["-c", script, Deno.execPath(), file]), /1 passed/);
});
