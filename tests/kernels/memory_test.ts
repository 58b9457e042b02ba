import assert from "node:assert/strict";
import { complex, ONE, ZERO } from "../../lib/dense/complex.ts";
import type { Dense } from "../../lib/dense/matrix.ts";
import { InputError } from "../../lib/errors.ts";
import type { Csr } from "../../lib/space/csr.ts";
import { openSpace } from "../../lib/space/wasm/open.ts";
import { assertClose, dot, fill, generator, get, grid, product, sum } from "./plain.ts";

const random = generator(4);

Deno.test("a space too large is refused before its matrix is read", () => {
  const n = 2e7, indptr = { [n]: 5 * n };
  const matrices = [{ n, indptr, imag: null } as unknown as Csr];
  assert.throws(
    () => openSpace({ n, complex: false, matrices, vectors: 50 }),
    (error) =>
      error instanceof InputError && /8\.\d+ GiB.* 4 GiB.*maxDim or nev/.test(error.message),
  );
});

Deno.test("the last vectors that fit, above 2 GiB, work like the first", () => {
  const A = grid([150, 151], (i, k) => i < 9000 ? Math.cos(k) : random());
  for (const isComplex of [false, true]) {
    const space = openSpace({ n: A.n, complex: isComplex, matrices: [A], vectors: 3 });
    space.acquire(space.capacity - 3);
    const [[x, y, z], [u, , w]] = fill(space, 3, random);
    assert.ok(x > 2 ** 31);
    const blend = { alpha: ONE, beta: complex(2, +isComplex), gamma: complex(3), z };
    space.multiply(z, A, x, blend);
    const expected = product(A, u, blend, w);
    assertClose(get(space, z), expected);
    const G = space.inner([x], [z]);
    assert.ok(Math.abs(G.re.get(0, 0) / dot(u, expected).re - 1) < 1e-12);
    space.transform([y], [x], { re: G.re, im: null });
    assertClose(get(space, y), sum(A.n, [[complex(G.re.get(0, 0)), u]]));
    space.randomize(y, 1, 1);
    space.orthonormalize([], y);
    assert.ok(Math.abs(space.norm(y) - 1) < 1e-14);
    assert.throws(() => space.acquire(1000), InputError);
    space.close();
  }
});

Deno.test("a closed or interrupted space refuses work, and the next one is sound", () => {
  const options = { n: 3, complex: false, matrices: [], vectors: 2 };
  const space = openSpace(options), [x, y] = space.acquire(2);
  assert.throws(() => space.transform([x], [y], {} as Dense));
  assert.throws(() => space.norm(x), /interrupted/);
  space.close();
  assert.throws(() => space.combine(x, ZERO, x), /closed/);
  const next = openSpace(options), [v] = next.acquire(1);
  next.write(v, Float64Array.of(3, 0, 4));
  assert.equal(next.norm(v), 5);
});

/** Runs `body` in a process with no permissions, which must end by itself; returns what it prints. */
async function inProcess(body: string): Promise<number[]> {
  const source = `
    import { openSpace } from "${import.meta.resolve("../../lib/space/wasm/open.ts")}";
    const megabytes = () => Deno.memoryUsage().rss / 2 ** 20, start = megabytes();
    const report = () => console.log(String(megabytes() - start));
    function use(n, vectors, rounds = 1) {
      const space = openSpace({ n, complex: false, matrices: [], vectors, threads: 2 });
      const V = space.acquire(vectors);
      for (const v of V) space.combine(v, { re: 0, im: 0 }, v);
      while (rounds--) space.inner(V, V.slice(0, 2));
      return space;
    }
    ${body}`;
  const args = ["run", "--no-check", `data:text/javascript,${encodeURIComponent(source)}`];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout).trim().split("\n").map(Number);
}

Deno.test("memory stays flat, whether spaces are closed or dropped", async () => {
  const [closed, small, large] = await inProcess(`
    for (let k = 0; k < 300; k++) use(50000, 20).close();
    report();
    for (let k = 0; k < 1000; k++) use(2000, 20);
    report();
    for (let k = 0; k < 20; k++) use(100000, 25);
    report();`);
  assert.ok(closed < 80 && small < 150 && large < 250, `grew by ${[closed, small, large]} MB`);
});

Deno.test("a large space goes back to the system after workers have served it", async () => {
  const [during, after] = await inProcess(`
    const space = use(1e6, 25, 30);
    report();
    space.close();
    for (let k = 0; k < 100 && megabytes() - start > 80; k++) {
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    report();`);
  assert.ok(during > 180 && after <= 80, `${during} MB, then ${after} MB`);
});

Deno.test("a script ends without waiting for its memory to be given back", async () => {
  const [atExit] = await inProcess(`use(5e5, 25).close(); addEventListener("unload", report);`);
  assert.ok(atExit > 80, `${atExit} MB`);
});
