import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { openNpy } from "../../lib/io/binary/npy.ts";
import { type Complex, gallery, readMatrix, writeMatrix } from "../../mod.ts";
import { finish, start, task, testInFolder } from "./support.ts";

const A = gallery.convectionDiffusion(30);

function assertValues(values: Complex[], expected: Complex[]): void {
  assert.equal(values.length, expected.length);
  values.forEach(({ re, im }, j) => {
    const error = Math.hypot(re - expected[j].re, im - expected[j].im);
    assert.ok(error < 1e-5 * Math.abs(re), `value ${j} is ${re}, not ${expected[j].re}`);
  });
}

const names = (folder: string) => [...Deno.readDirSync(folder)].map(({ name }) => name).sort();

testInFolder("eigs prints one object, and writes files where it was called", async (folder) => {
  await writeMatrix(`${folder}/A.mtx`, A);
  const { code, out, err } = await task(
    folder,
    "eigs A.mtx --nev 5 --degree 4x5 --json --values v.json --vectors v.npy --matrix A.npz " +
      "--html v.html",
  );
  assert.deepEqual({ code, err }, { code: 0, err: "" });
  const printed = JSON.parse(out);
  const keys = "values,residuals,status,work,transform,verification,interval,slices";
  assert.deepEqual([`${Object.keys(printed)}`, printed.transform], [keys, "polynomial"]);
  assert.equal(printed.status, "converged");
  assertValues(printed.values, gallery.spectrum(A, { count: 5 }));

  assert.deepEqual(names(folder), ["A.mtx", "A.npz", "v.html", "v.json", "v.npy"]);
  assert.equal(await Deno.readTextFile(`${folder}/v.json`), out);
  assert.deepEqual((await readMatrix(`${folder}/A.npz`)).csr, A.csr);
  assert.deepEqual(openNpy(await Deno.readFile(`${folder}/v.npy`)).shape, [A.n, 5]);
  assert.match(await Deno.readTextFile(`${folder}/v.html`), /^<!DOCTYPE html>.*converged.*<svg/s);
});

testInFolder("eigs reads a URL, and finds eigenvalues near a complex target", async (folder) => {
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response("-1,2,0\n-2,-1,0\n0,0,0.5\n"),
  );
  const { code, out } = await task(
    folder,
    `eigs http://127.0.0.1:${server.addr.port}/A.csv --layout dense --target -1-3i --nev 1 --json`,
  ).finally(() => server.shutdown());
  assert.equal(code, 0);
  assertValues(JSON.parse(out).values, [{ re: -1, im: -2 }]);
});

testInFolder("the demo prints eigenvalues, residuals and work", async (folder) => {
  const { code, out, err } = await task(folder, "demo");
  assert.deepEqual({ code, err }, { code: 0, err: "" });
  assert.match(out, /converged.*[\d,]+ products/s);
  const rows = [...out.matchAll(/^ +\d+ +([\d.]+) +(\d\.\de-\d+) /gm)];
  assertValues(
    rows.map((row) => ({ re: Number(row[1]), im: 0 })),
    gallery.spectrum(gallery.convectionDiffusion(200), { count: 15 }),
  );
});

testInFolder("the exit code tells success from a solve that did not succeed", async (folder) => {
  await writeMatrix(`${folder}/A.mtx`, A);
  const unverified = await task(folder, "eigs A.mtx --degree 10 --no-verify --json");
  assert.deepEqual([unverified.code, JSON.parse(unverified.out).status], [0, "unverified"]);

  const short = await task(folder, "eigs A.mtx --degree 10 --max-products 80 --values v.csv");
  assert.equal(short.code, 1);
  assert.match(short.out, /exhausted/);
  assert.match(short.err, /^warning: .*--max-products[^\n]*\n$/);
  assert.match(await Deno.readTextFile(`${folder}/v.csv`), /,exhausted\n$/);

  const help = await task(folder, "eigs --help");
  assert.equal(help.code, 0);
  assert.match(help.out, /--max-dim M .*--no-verify .*--\[no-\]header /s);
});

testInFolder("bad input exits with 2, names its cause, and writes nothing", async (folder) => {
  const banner = "%%MatrixMarket matrix coordinate real general\n";
  const files = {
    "A.mtx": `${banner}2 2 2\n1 1 1\n2 2 3\n`,
    "cut.mtx": `${banner}2 2 2\n1 1 1\n`,
    "nan.mtx": `${banner}2 2 2\n1 1 NaN\n2 2 3\n`,
    "wide.mtx": `${banner}2 3 1\n1 1 1\n`,
    "table.csv": "1,1,5\n2,2,6\n3,3,7\n",
  };
  for (const [name, text] of Object.entries(files)) {
    Deno.writeTextFileSync(`${folder}/${name}`, text);
  }
  Deno.mkdirSync(`${folder}/folder.csv`);
  const cases: [string, RegExp][] = [
    ["eigs", /name a matrix file/],
    ["eigs A.mtx 15", /name one matrix file, not 2/],
    ["demo A.mtx", /the demo reads no file/],
    ["eigs none.mtx", /none.mtx: there is no such file/],
    ["eigs cut.mtx", /cut.mtx: .*entries/],
    ["eigs nan.mtx", /line 3.*NaN/],
    ["eigs wide.mtx", /square/],
    ["eigs table.csv", /set --layout to "dense" or "triplets"/],
    ["eigs table.csv --base 2", /--base must be one of 0, 1, but is 2/],
    ["eigs A.mtx --nev 3 --matrix B.npz", /--nev must be a whole number from 1 to 2, but is 3/],
    ["eigs A.mtx --which LM --target 1", /--which "SM" only/],
    // The missing matrix shows that these are found before it is read.
    ["eigs none.mtx --values v.txt", /--values must be a file that ends in .csv or .json/],
    ["eigs none.mtx --html no/v.html", /--html no\/v.html: there is no such folder/],
    ["eigs none.mtx --values folder.csv", /--values folder.csv: it is a folder/],
    ["eigs none.mtx --vectors v.npy --matrix ./v.npy", /--matrix would overwrite .* --vectors/],
    ["eigs A.mtx --vectors ./A.mtx", /--vectors would overwrite .* the matrix to be read/],
  ];
  for (const [line, message] of cases) {
    const { code, out, err } = await task(folder, `${line} --json`);
    assert.deepEqual({ code, out }, { code: 2, out: "" }, line);
    assert.match(err, /^error: [^\n]*\n$/, line);
    assert.match(err, message);
  }
  assert.deepEqual(names(folder), [...Object.keys(files), "folder.csv"].sort());
});

testInFolder("Ctrl-C keeps the result, even if its folder has gone", async (folder) => {
  // Without a polynomial this takes many seconds. The matrix is written just before the solve.
  Deno.mkdirSync(`${folder}/gone`);
  const line = "demo --degree 0 --json --matrix A.npz --values gone/v.json --vectors v.npy";
  const child = start(folder, line.split(" ")), ended = finish(child);
  let running = true;
  ended.finally(() => running = false);
  while (running && !names(folder).includes("A.npz")) await setTimeout(20);
  Deno.removeSync(`${folder}/gone`);
  if (running) child.kill("SIGINT");

  const { code, out, err } = await ended;
  assert.equal(JSON.parse(out).status, "aborted");
  assert.equal(code, 2);
  assert.deepEqual(names(folder), ["A.npz", "v.npy"]);
  const [, spare] = /cannot write gone\/v.json.* saved as (.*)v.json instead/.exec(err) ?? [];
  assert.equal(await Deno.readTextFile(`${spare}v.json`), out);
  await Deno.remove(spare, { recursive: true });
});
