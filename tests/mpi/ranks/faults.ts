/** On every rank: the one thing that goes wrong, by name. */

import assert from "node:assert/strict";
import { eigs, gallery, InputError, mpi, operator, readMatrix, sum } from "../../../mod.ts";

const { rank, size } = mpi.world(), isLast = rank === size - 1;

/** A solve that takes minutes, and does `deed` on the last rank after its first cycle. */
const endless = (deed, options = {}) =>
  eigs(mpi.convectionDiffusion(200), {
    degree: 0,
    onCycle: ({ cycle }) => void (isLast && cycle === 1 && deed()),
    ...options,
  });
const fail = () => assert.fail("the user's own mistake");
const row = (more = {}) => ({ n: size, indptr: [0, 1], indices: [rank], data: [1], ...more });

const CASES = {
  input: () => mpi.matrix(row({ data: [isLast ? NaN : 1] })),
  option: () => eigs(mpi.laplacian(10), { nev: isLast ? -1 : 3 }),
  everywhere: () => eigs(mpi.laplacian(10), { nev: -1 }),
  empty: () => mpi.scatter(() => gallery.integers(size - 1)),
  throws: () => endless(fail),
  caught: () => endless(fail).catch((error) => isLast || Promise.reject(error)),
  carriesOn: () => endless(fail).catch(() => eigs(mpi.laplacian(10))),
  exits: () => isLast || endless(() => {}),
  seeds: () => eigs(mpi.laplacian(30), { seed: rank }),
  degrees: () => eigs(mpi.laplacian(30), { degree: 5 + rank }),
  late: () => isLast && new Promise((resume) => setTimeout(resume, 30)),
  killed: () => endless(() => Deno.kill(Deno.pid, "SIGKILL")),
  interrupted: () => endless(() => console.log("ready")),

  /** Refusals that every rank sees, after which all can go on. A slow rank is no fault. */
  async recovers() {
    const refuses = (call, pattern) =>
      assert.rejects(Promise.try(call), (e) => e instanceof InputError && pattern.test(e.message));
    await refuses(CASES.input, /^on rank \d+: the entry .* is NaN/);
    await refuses(CASES.empty, /has no rows/);
    await refuses(() => mpi.matrix(row({ n: size + rank })), /n is \d+ on rank 0, but/);
    await refuses(() => mpi.matrix(row({ n: size + 1 })), /rows between them/);
    await refuses(() => mpi.matrix(row({ owned: [0] })), /ranks 0 and 1 both own row 0/);
    await refuses(() => mpi.matrix(row({ n: size + 1, owned: [rank] })), /no rank owns row/);
    await refuses(() => mpi.matrix(row({ indices: [size] })), /^indices\[0\] must be/);
    await refuses(() => mpi.scatter(() => readMatrix("absent.mtx")), /absent\.mtx/);
    const A = mpi.laplacian(10), free = operator({ n: 100, apply: (x, out) => out.set(x) });
    for (const other of [gallery.laplacian(10), free]) {
      await refuses(() => eigs(sum(A, other)), /only with other distributed/);
      await refuses(() => eigs(sum(other, A)), /only with other distributed/);
    }
    await refuses(() => eigs(A, { B: gallery.laplacian(10) }), /both be distributed/);
    await refuses(() => eigs(gallery.laplacian(10), { B: A }), /both be distributed/);
    await refuses(() => eigs(A, { factorize: true }), /factorization works in one process/);
    await refuses(() => eigs(A, { start: new Float64Array(A.owned.length) }), /zero vector/);
    await refuses(() => eigs(mpi.laplacian(300), { maxDim: 80_000 }), /4 GiB.*more ranks/);
    if (isLast) await new Promise((resume) => setTimeout(resume, 1500));
    assert.equal((await eigs(A)).status, "converged");
    if (rank === 0) await new Promise((resume) => setTimeout(resume, 1500));
  },
};

await CASES[Deno.args[0]]();
