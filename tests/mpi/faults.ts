/** `deno task test:mpi-faults`: whatever goes wrong, the run ends, and says why once. */

import assert from "node:assert/strict";
import { type Mpi, mpirun, MPIS, type Outcome, ROOT, script } from "./support.ts";

const faulty = (name: string) => script("tests/mpi/ranks/faults.ts", name);

function assertOneMessage({ code, stdout, stderr }: Outcome, pattern: RegExp): void {
  const messages = stderr.split("\n").filter((line) => line.startsWith("error"));
  assert.equal(messages.length, 1, stdout + stderr);
  assert.match(messages[0], pattern);
  assert.notEqual(code, 0);
}

const BOTH = MPIS, [OPEN, MPICH] = MPIS.map((mpi) => [mpi]);
const CASES: [name: string, title: string, RegExp, Mpi[]][] = [
  ["input", "a bad entry on one rank", /on rank 2: the entry .* is NaN/, BOTH],
  ["option", "a bad option on one rank", /nev must be/, OPEN],
  ["everywhere", "a bad option on all ranks", /nev must be/, MPICH],
  ["empty", "a rank with no rows", /rank 2 has no rows/, OPEN],
  ["throws", "a throw on one rank", /on rank 2: .*the user's own mistake/, BOTH],
  ["caught", "a throw that its rank catches", /rank 2 ended while/, MPICH],
  ["carriesOn", "a rank that goes on to the next solve", /rank 2 left a solve while/, OPEN],
  ["exits", "a rank that ends early", /rank 2 ended while/, OPEN],
  ["seeds", "ranks with different seeds", /out of step/, OPEN],
  ["degrees", "ranks with different degrees", /out of step/, MPICH],
];

for (const [name, title, pattern, mpis] of CASES) {
  for (const mpi of mpis) {
    Deno.test(`${title} (${mpi})`, async () =>
      assertOneMessage(await mpirun({ mpi, ranks: 3 }, faulty(name)), pattern));
  }
}

Deno.test("ranks go on after a refusal that all have seen, and wait for a slow one", async () => {
  const { code, stderr } = await mpirun({ ranks: 2 }, faulty("recovers"));
  assert.deepEqual([code, stderr], [0, ""]);
});

Deno.test("ranks that end at different times do end, under MPICH over TCP", async () => {
  for (const ranks of [2, 2, 3]) {
    const { code, stderr } = await mpirun(
      { mpi: "MPICH", transport: "TCP", ranks },
      faulty("late"),
    );
    assert.deepEqual([code, stderr], [0, ""]);
  }
});

for (const mpi of MPIS) {
  Deno.test(`a killed rank (${mpi})`, async () => {
    const { code, stdout, stderr } = await mpirun({ mpi, ranks: 2 }, faulty("killed"));
    assert.notEqual(code, 0);
    assert.match(stdout + stderr, /signal 9/);
  });

  Deno.test(`Ctrl-C (${mpi})`, async () => {
    const onReady = (launcher: Deno.ChildProcess) => launcher.kill("SIGINT");
    const { stdout, stderr } = await mpirun({ mpi, ranks: 2, onReady }, faulty("interrupted"));
    assert.match(stdout, /ready/);
    assert.doesNotMatch(stderr, /^error/m);
  });

  Deno.test(`a missing library (${mpi})`, async () => {
    const run = { mpi, ranks: 2, env: { POLYARNOLDI_MPI: "libabsent.so" } };
    assertOneMessage(await mpirun(run, faulty("input")), /cannot load an MPI library.*libabsent/);
  });
}

Deno.test("a missing permission", async () => {
  const command = [Deno.execPath(), "run", "--allow-env", `${ROOT}tests/mpi/ranks/faults.ts`];
  assertOneMessage(await mpirun({ ranks: 2 }, command), /--allow-ffi/);
});

Deno.test("the library of another launcher", async () => {
  const run = { ranks: 2, env: { POLYARNOLDI_MPI: "libmpich.so.12" } };
  assertOneMessage(await mpirun(run, faulty("input")), /started 2 ranks, but .* sees 1/);
});
