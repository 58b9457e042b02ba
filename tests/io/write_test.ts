import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { ndarray } from "../../lib/deps.ts";
import { writeAtomically } from "../../lib/io/write/atomic.ts";
import { readMatrix, writeEigenvalues, writeMatrix } from "../../lib/io/mod.ts";
import { matrix } from "../../lib/operators/matrix.ts";
import { fails, inFolder, seeded } from "./helpers.ts";
import { python, runPython } from "./python.ts";

const random = seeded(3), FORMATS = ["mtx", "npy", "npz"];
const EDGES = [5e-324, Number.MAX_VALUE, 1e21, 1e23, 0.1 + 0.2, -1 / 3, 2 ** 53 + 2];
const numbers = (count) =>
  Float64Array.from(
    { length: count },
    (_, k) => EDGES[k] ?? (random(2e9) - 1e9) / 7 * 10 ** (random(500) - 250),
  );
const hex = (values) => new Uint8Array(Float64Array.from(values).buffer).toHex();

const n = 12, re = numbers(n * n), im = numbers(n * n).reverse();
for (let k = 10; k < n * n; k += 3) re[k] = im[k] = 0;
const square = (data) => ndarray(data, [n, n]);
const real = matrix(square(re), { comments: ["Café", "two\n1 1 1"] });
const complex = matrix({ re: square(re), im: square(im) });

const result = {
  values: [{ re: 0.1 + 0.2, im: -0 }, { re: 1e23, im: 5e-324 }],
  residuals: [1e-9, 0],
  status: "stalled",
  work: { mvps: 10, seconds: 0.5 },
};

Deno.test("we read back what we write", () =>
  inFolder(async (folder) => {
    for (const A of [real, complex, matrix([[0]])]) {
      for (const format of FORMATS) {
        await writeMatrix(`${folder}/A`, A, { format });
        assert.deepEqual((await readMatrix(`${folder}/A`)).csr, A.csr);
      }
    }
  }));

Deno.test(
  "SciPy reads back what we write, bit for bit",
  { ignore: !python },
  () =>
    inFolder(async (folder) => {
      // Stored by columns.
      const tall = (data) => ndarray(data.slice(0, 3 * n), [n, 3], [1, n]);
      const byRows = (A) =>
        Array.from({ length: 3 * n }, (_, k) => A.get(Math.floor(k / 3), k % 3));
      const zeros = (count) => new Float64Array(count);
      const cases = {
        real: [real, [n, n], re, zeros(n * n)],
        complex: [complex, [n, n], re, im],
        vectors: [{ re: tall(re), im: null }, [n, 3], byRows(tall(re)), zeros(3 * n)],
        pairs: [{ re: tall(re), im: tall(im) }, [n, 3], byRows(tall(re)), byRows(tall(im))],
      };
      const expected = {};
      for (const [name, [A, shape, re, im]] of Object.entries(cases)) {
        for (const format of FORMATS) {
          await writeMatrix(`${folder}/${name}.${format}`, A);
          expected[`${name}.${format}`] = [shape, hex(re), hex(im)];
        }
      }
      // SciPy's mmread drops the sign of −0.0, which the next test finds in our text.
      await writeMatrix(`${folder}/zero.npy`, ndarray([-0]));
      expected["zero.npy"] = [[1], hex([-0]), hex([0])];
      for (const format of ["csv", "json"]) {
        await writeEigenvalues(`${folder}/values.${format}`, result);
        expected[`values.${format}`] = [[2], hex([0.1 + 0.2, 1e23]), hex([-0, 5e-324])];
      }
      const script = `
import os
def load(path):
    if path.endswith(".csv"):
        return np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1)).view(complex)[:, 0]
    if path.endswith(".json"):
        return np.array([complex(z["re"], z["im"]) for z in json.load(open(path))["values"]])
    if path.endswith(".npz"):
        return np.load(path)["arr_0"] if "arr_0" in np.load(path) else sp.load_npz(path)
    return sio.mmread(path) if path.endswith(".mtx") else np.load(path)
def bits(A):
    A = A.toarray() if sp.issparse(A) else A
    return [A.shape, A.real.tobytes().hex(), A.imag.tobytes().hex()]
print(json.dumps({path: bits(load(path)) for path in os.listdir()}))`;
      const found = await runPython(script, folder);
      for (const name in expected) assert.deepEqual(found[name], expected[name], name);
    }),
);

Deno.test("the stored text formats are fixed", () =>
  inFolder(async (folder) => {
    const written = async (write, name, value) => {
      await write(`${folder}/${name}`, value);
      return Deno.readTextFile(`${folder}/${name}`);
    };
    assert.equal(
      await written(writeMatrix, "A.MTX", matrix([[0, 0.5], [3, 0]], { comments: ["a\n1 1 1"] })),
      "%%MatrixMarket matrix coordinate real general\n% a\n% 1 1 1\n2 2 2\n1 2 0.5\n2 1 3\n",
    );
    assert.equal(
      await written(writeMatrix, "x.mtx", ndarray([1, -0])),
      "%%MatrixMarket matrix array real general\n2 1\n1\n-0.0\n",
    );
    assert.equal(
      await written(writeEigenvalues, "values.csv", result),
      "re,im,residual,status\n0.30000000000000004,-0.0,1e-9,stalled\n1e+23,5e-324,0,stalled\n",
    );
    assert.deepEqual(JSON.parse(await written(writeEigenvalues, "values.json", result)), result);
    const lost = await written(writeEigenvalues, "values.json", { ...result, residuals: [NaN, 1] });
    assert.deepEqual(JSON.parse(lost).residuals, [null, 1]);
  }));

Deno.test("a write that fails leaves the old file whole, and nothing else", () =>
  inFolder(async (folder) => {
    const path = `${folder}/old.npy`;
    await Deno.writeTextFile(path, "old");
    function* interrupted() {
      yield "half";
      throw new Error("no space left");
    }
    await fails(writeAtomically(path, interrupted()), /cannot write .*old.npy: no space left/);
    const large = matrix({ n: 1e5, rows: [], columns: [], values: [] });
    await fails(writeMatrix(path, large), /write .npz or .mtx/);
    await fails(writeMatrix(path, ndarray([1, NaN])), /entry \(1, 0\)/);
    await fails(writeMatrix(path, { re: ndarray([1]), im: ndarray([1, 2]) }), /shape of im/);
    await fails(writeMatrix(path, result), /a Matrix, an ndarray/);
    await fails(writeMatrix(path, real, { format: "mat" }), /format must be one of/);
    await fails(writeEigenvalues(path, result), /must end in .csv or .json/);
    const csv = { format: "csv" };
    await fails(writeEigenvalues(path, { ...result, status: "=1+1" }, csv), /result.status/);
    await fails(writeEigenvalues(path, { ...result, residuals: [] }, csv), /result.residuals/);
    await fails(writeMatrix(`${folder}/absent/A.mtx`, real), /no such folder/);
    await fails(writeAtomically(folder, "text"), /a folder/);
    assert.deepEqual([readdirSync(folder), await Deno.readTextFile(path)], [["old.npy"], "old"]);
  }));

Deno.test("a write keeps a link and the file's mode", {
  ignore: Deno.build.os === "windows",
}, () =>
  inFolder(async (folder) => {
    await Deno.writeTextFile(`${folder}/file`, "old", { mode: 0o600 });
    await Deno.symlink("file", `${folder}/link`);
    await writeAtomically(`${folder}/link`, "new");
    assert.equal(await Deno.readTextFile(`${folder}/file`), "new");
    assert.equal((await Deno.stat(`${folder}/file`)).mode & 0o777, 0o600);
  }));
