/** `deno task test:mpi`: right answers on several ranks. It needs Open MPI and MPICH. */

import assert from "node:assert/strict";
import { mpirun, MPIS, type Run, script, TRANSPORTS } from "./support.ts";

async function records(run: Run, program: string, ...args: string[]) {
  const { code, stdout, stderr } = await mpirun(run, script(`tests/mpi/ranks/${program}`, ...args));
  assert.equal(stderr, "");
  assert.equal(code, 0);
  return stdout.trim().split("\n").map((line) => JSON.parse(line));
}

async function solves(run: Run, ...cases: string[]) {
  const all = await records(run, "solves.ts", ...cases);
  for (const name of cases.filter((name) => name !== "reductions" && name !== "signs")) {
    const [first, ...others] = all.filter((record) => record.case === name);
    assert.equal(others.length, run.ranks - 1);
    for (const other of others) assert.deepEqual({ ...other, rank: first.rank }, first);
  }
}

for (const mpi of MPIS) {
  for (const transport of TRANSPORTS) {
    for (const ranks of [1, 2, 3]) {
      Deno.test(`real, complex and multiple eigenvalues: ${mpi}, ${transport}, -n ${ranks}`, () =>
        solves({ mpi, transport, ranks }, "real", "complex", "multiple"));
    }
  }
}

Deno.test("the rest of the solver works on ranks", () =>
  solves({ ranks: 3 }, "double", "verify", "algebra", "tiny", "reductions", "stops"));

Deno.test("so do intervals, a B and the Schur form", () =>
  solves({ mpi: "MPICH", ranks: 3 }, "interval", "pair", "lumped", "schur", "signs"));

Deno.test("products are those of one process, and random vectors the same on any ranks", async () => {
  const two = await records({ mpi: "MPICH", ranks: 2 }, "space.ts");
  const five = await records({ ranks: 5 }, "space.ts");
  two.forEach(({ signature }, k) => assert.ok(Math.abs(signature - five[k].signature) < 1e-10));
  const exchanges = (name: string): number => {
    const { mvps, messages } = two.find((record) => record.name === name);
    return messages / 2 / mvps;
  };
  assert.equal(exchanges("no boundary"), 0);
  assert.equal(exchanges("one layer"), 1);
  assert.ok(exchanges("box") < 0.5);
});
