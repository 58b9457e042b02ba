import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { eigs, type EigsOptions, gallery, matrix, readMatrix, writeMatrix } from "../../mod.ts";
import { finish, start, task } from "../cli/support.ts";
import { FOLDER } from "./stored.ts";
import { near, range, reals, testInFolder } from "./support.ts";

async function json(folder: string, line: string, code = 0) {
  const run = await task(folder, `${line} --json`);
  assert.equal(run.code, code, `${line}: ${run.err}`);
  return JSON.parse(run.out);
}

testInFolder("release: each flag of a solve is the option of its name", async (folder) => {
  const A = gallery.integers(1000);
  await writeMatrix(`${folder}/A.mtx`, A);
  const cases: [string, EigsOptions, number[]][] = [
    ["--nev 2 --which LM --degree auto --damping auto", { nev: 2, which: "LM" }, [1000, 999]],
    [
      "--nev=2 --target -1+2i --degree 4x3 --damping 1,2 --stabilize --verify --seed 3",
      {
        nev: 2,
        target: { re: -1, im: 2 },
        degree: [4, 3],
        damping: { power: 1, alpha: 2 },
        seed: 3,
      },
      [1, 2],
    ],
    [
      "--nev 1 --degree 5 --damping none --tol 1e-12 --atol 1e-10 --max-dim 12 --keep 4 " +
      "--extraction harmonic --no-stabilize --no-verify --threads 1",
      {
        ...{ nev: 1, degree: 5, damping: false, tol: 1e-12, atol: 1e-10, maxDim: 12, keep: 4 },
        ...{ extraction: "harmonic", stabilize: false, verify: false },
      },
      [1],
    ],
  ];
  for (const [flags, options, expected] of cases) {
    const { values, residuals, status, work } = await json(folder, `eigs A.mtx ${flags}`);
    const result = await eigs(A, options);
    near(reals(values), expected);
    assert.deepEqual([values, residuals, status], [result.values, result.residuals, result.status]);
    for (const key of ["mvps", "dots", "vops", "cost", "cycles"] as const) {
      assert.equal(work[key], result.work[key]);
    }
    assert.ok(work.seconds > 0);
  }
});

testInFolder("release: the flags for reading", async (folder) => {
  await Deno.mkdir(`${folder}/inner`);
  await Deno.writeTextFile(`${folder}/inner/t.csv`, "1;1;2,500\n2;2;3\n");
  await Deno.writeTextFile(`${folder}/d.csv`, "0,0,1\n0,5,7\n1,0,6\n");
  await Deno.writeTextFile(`${folder}/e.csv`, "0,1\n1,0\n");
  await writeMatrix(`${folder}/z.npz`, (await eigs([[1, 0], [0, 2]])).vectors.re.hi(1, 1));
  const cases: [string, number[]][] = [
    [`t.csv --cwd ${folder}/inner --layout triplets --base 1 --n 3 --decimal , --max-bytes 99`, [
      0,
      2.5,
      3,
    ]],
    ["d.csv --layout dense --header --index", [5, 6]],
    ["e.csv --no-header --no-index --which SR", [-1, 1]],
  ];
  for (const [line, expected] of cases) {
    near(reals((await json(folder, `eigs ${line}`)).values), expected);
  }
  for (const flag of ["--member arr_0.npy", "--variable arr_0"]) {
    near(reals((await json(folder, `eigs z.npz ${flag}`)).values).map(Math.abs), [1]);
  }
});

testInFolder("release: the flags for writing", async (folder) => {
  const file = fileURLToPath(new URL("triangular.mtx", FOLDER));
  const flags = "--values v.csv --vectors x.npy --matrix A.npz --html page.html".split(" ");
  const { code, out } = await finish(start(folder, ["eigs", file, ...flags]));
  assert.equal(code, 0);
  assert.match(out, /converged/);
  const [, ...lines] = (await Deno.readTextFile(`${folder}/v.csv`)).trim().split("\n");
  near(lines.map(parseFloat), [1, 3, 6]);
  const [A, X] = [await readMatrix(`${folder}/A.npz`), await readMatrix(`${folder}/x.npy`)];
  assert.deepEqual(A.csr, matrix([[1, 0, 0], [2, 3, 0], [4, 5, 6]]).csr);
  const x = X.apply([0, 1, 0]);
  near(range(3, (i) => A.apply(x).get(i)), range(3, (i) => 3 * x.get(i)));
  near([Math.hypot(...x.data)], [1]);
  assert.match(await Deno.readTextFile(`${folder}/page.html`), /<html[^]*converged/);
});

testInFolder("release: the demo, the help and the exit codes", async (folder) => {
  const { status, work } = await json(folder, "demo --degree 5 --max-products 200", 1);
  assert.ok(status === "exhausted" && work.mvps <= 200);
  for (const line of ["eigs --help", "demo -h"]) {
    const { code, out } = await task(folder, line);
    assert.ok(code === 0 && out.includes("--nev"));
  }
  const { code, out, err } = await task(folder, "eigs absent.mtx");
  assert.ok(code === 2 && out === "" && err.includes("absent.mtx"));
});
