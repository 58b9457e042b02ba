/** `deno task test:mpi`: the command line with --mpi, and a launch from one process. */

import assert from "node:assert/strict";
import { gallery, InputError, mpi, readMatrix, verify, writeMatrix } from "../../mod.ts";
import { toText } from "../../lib/display/text.ts";
import { htmlPage } from "../../lib/display/page.ts";
import { LAUNCHERS, mpirun, MPIS, settings } from "./support.ts";

for (const [name, value] of Object.entries(settings())) Deno.env.set(name, value);

const A = gallery.convectionDiffusion(20), expected = gallery.spectrum(A, { count: 4 });
const folder = Deno.makeTempDirSync();
addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
await writeMatrix(`${folder}/A.mtx`, A);

function assertValues(values: { re: number }[]): void {
  assert.equal(values.length, expected.length);
  values.forEach(({ re }, j) => assert.ok(Math.abs(re / expected[j].re - 1) < 1e-6));
}

const eigs = (...args: string[]) => [Deno.execPath(), "task", "-q", "eigs", "--mpi", ...args];

for (const mpi of MPIS) {
  Deno.test(`--mpi prints once and writes whole vectors (${mpi})`, async () => {
    const command = eigs(`${folder}/A.mtx`, "--nev", "4", "--json", "--vectors", `${folder}/V.mtx`);
    const { code, stdout, stderr } = await mpirun({ mpi, ranks: 3 }, command);
    assert.deepEqual([code, stderr], [0, ""]);
    const { values, work } = JSON.parse(stdout);
    assertValues(values);
    assert.ok(work.reductions > 0 && work.messages > 0);
    const lines = (await Deno.readTextFile(`${folder}/V.mtx`)).split("\n").filter((x) =>
      x[0] !== "%"
    );
    assert.equal(lines[0], `${A.n} 4`);
    const x = lines.slice(1, 1 + A.n).map(Number), y = A.apply(x);
    assert.ok(Math.hypot(...x.map((u, i) => y.get(i) - values[0].re * u)) < 1e-8 * values[0].re);
    assert.ok(Math.abs(Math.hypot(...x) - 1) < 1e-12);
  });
}

for (
  const [args, pattern] of [
    [["absent.mtx"], /absent\.mtx/],
    [[`${folder}/A.mtx`, "--max-dim", "2"], /--max-dim must be/],
  ] as const
) {
  Deno.test(`--mpi complains once: ${pattern.source}`, async () => {
    const { code, stderr } = await mpirun({ mpi: "MPICH", ranks: 2 }, eigs(...args));
    assert.equal(code, 2);
    assert.equal(stderr.trim().split("\n").length, 1, stderr);
    assert.match(stderr, pattern);
  });
}

Deno.test("a launch with a stored matrix returns a result like any other", async () => {
  const start = Array.from({ length: A.n }, (_, i) => 1 + Math.sin(i));
  const result = await mpi.launch(A, { ranks: 2, nev: 4, degree: [4, 3], start });
  assertValues(result.values);
  assert.ok(result.work.messages > 0);
  assert.match(toText(result), /^converged/);
  assert.match(await htmlPage(result), /<svg/);
  assert.equal(result.history.attempts[0].polynomial!.evaluate(0).re, 1);
  assertValues((await verify(A, result)).values);
  const x = result.vectors.re.pick(null, 0), y = A.apply(x), { re } = result.values[0];
  for (let i = 0; i < A.n; i++) assert.ok(Math.abs(y.get(i) - re * x.get(i)) < 1e-8 * re);
});

Deno.test("a launch with a function builds the matrix on the ranks", async () => {
  const options = { ranks: 3, nev: 4, launcher: [LAUNCHERS.MPICH] };
  assertValues((await mpi.launch(({ mpi }) => mpi.convectionDiffusion(20), options)).values);
});

Deno.test("a launch heeds its signal", async () => {
  const options = { ranks: 2, degree: 0, signal: AbortSignal.abort() };
  const { status } = await mpi.launch(({ mpi }) => mpi.convectionDiffusion(200), options);
  assert.equal(status, "aborted");
});

Deno.test("a launch that fails throws the cause", async () => {
  const refuses = (call: Promise<unknown>, pattern: RegExp) =>
    assert.rejects(call, (error) => error instanceof InputError && pattern.test(error.message));
  await refuses(mpi.launch(A, { ranks: 2, nev: 0 }), /^nev must be/);
  await refuses(mpi.launch(() => readMatrix(folder), { ranks: 1 }), /sees only its argument/);
  await refuses(mpi.launch(A, { ranks: 2, launcher: ["absent-mpiexec"] }), /no program absent/);
});
