/** Files that SciPy, NumPy and Python's archivers write. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { CSR_OF, csrOf, inFolder, read, reads, refuses, rowsOf } from "./helpers.ts";
import { survivesMemberMutations, survivesMutations } from "./mutations.ts";
import { python, runPython } from "./python.ts";

const SCRIPT = `${CSR_OF}
import bz2, gzip, io, struct, tarfile, zipfile
A = np.array([[1, 2, 0, 0], [0, 3, 0, 4], [5, 0, 0, 0], [0, 0, 6, 7]], float)
Z = A + 1j * A.T / 3
expected = {}
def case(name, matrix):
    expected[name] = csr_of(matrix)
    return name

for k, code in enumerate("i1 u1 <i2 >u2 >i4 <u4 <i8 >u8 <f2 >f4 <f8 >f8".split()):
    np.save(case(f"type{k}.npy", A), A.astype(code))
np.save(case("bool.npy", A > 0), A > 0)
np.save(case("fortran.npy", Z), np.asfortranarray(Z))
np.save(case("single.npy", Z.astype("c8")), Z.astype(">c8"))
with open(case("version2.npy", A), "wb") as file:
    np.lib.format.write_array(file, A, version=(2, 0))
for name, M in {"real": A, "complex": Z}.items():
    S = sp.csr_matrix(M)
    for form in (S, S.tocsc(), S.tocoo(), S.todia(), S.tobsr((2, 4))):
        sp.save_npz(case(f"{name}_{form.format}.npz", M), form, compressed=name == "real")
    for packed in (False, True):
        sio.savemat(case(f"{name}_dense{packed}.mat", M), {"M": M, "k": 2, "s": "x"}, do_compression=packed)
        problem = {"title": "Title", "A": S, "b": A[0], "aux": {"M": 2 * A}}
        sio.savemat(case(f"{name}_problem{packed}.mat", M), {"Problem": problem}, do_compression=packed)
    np.savetxt(case(f"{name}.txt", M / 7), M / 7)
sio.savemat(case("int.mat", A), {"A": A.astype("i2"), "c": np.array([1, "a"], object)})
sio.savemat(case("logical.mat", A > 0), {"A": sp.csc_matrix(A > 0)})
np.savez(case("savez.npz", A), b=A[0], K=A)
sio.hb_write(case("scipy.hb", -A / 7), sp.csc_matrix(-A / 7))

# SciPy writes no big-endian file, so this one is made by hand, and loadmat says what it holds.
element = lambda kind, body: struct.pack(">II", kind, len(body)) + body + bytes(-len(body) % 8)
array = element(6, struct.pack(">II", 6, 0)) + element(5, struct.pack(">ii", 4, 4)) + \\
    element(1, b"A") + element(3, A.T.astype(">i2").tobytes())
open("big.mat", "wb").write(b"MATLAB 5.0".ljust(124) + b"\\1\\0MI" + element(14, array))
case("big.mat", sio.loadmat("big.mat")["A"].astype(float))

sio.mmwrite("A.mtx", sp.coo_matrix(A))
text = open("A.mtx", "rb").read()
for name, pack in {"gz": gzip.compress, "bz2": bz2.compress}.items():
    open(case(f"A.mtx.{name}", A), "wb").write(pack(text))
    open(case(f"streams.{name}", A), "wb").write(pack(text[:60]) + pack(text[60:]))
def tar(path, mode, *names):
    with tarfile.open(path, mode) as archive:
        for name in names:
            archive.add("A.mtx" if name.endswith("/A.mtx") else "real.txt", name)
tar(case("suite.tar.gz", A), "w:gz", "A/A_b.mtx", "A/A.mtx", "A/README.txt")
tar(case("long.tar.bz2", A), "w:bz2", "folder/" * 30 + "A.mtx")
tar("several.tar", "w", "x/A.mtx", "x/B.csv")
def zipped(path, *names):
    with zipfile.ZipFile(path, "w") as archive:
        for name in names:
            archive.writestr(name, text)
zipped(case("mac.zip", A), "data/A.mtx", "__MACOSX/data/._A.mtx", "notes.txt")
zipped("book.xlsx", "xl/workbook.xml")

np.savez("two.npz", K=A, M=2 * A)
sio.savemat("two.mat", {"K": A, "M": 2 * A})
sio.savemat("version4.mat", {"A": A}, format="4")
np.save("pickled.npy", sp.csr_matrix(A))
np.save("wide.npy", A[:2])
np.save("vector.npy", A[0])
np.save("nan.npy", np.where(A == 4, np.nan, A))
np.savez("unmarked.npz", data=S.data, indices=S.indices, indptr=S.indptr, shape=S.shape)
np.savez("huge.npz", format="coo", shape=[10**9] * 2, row=[0], col=[0], data=[1.0])
np.savez_compressed("zeros.npz", np.zeros((400, 400)))
sio.savemat("zeros.mat", {"A": np.zeros((400, 400))}, do_compression=True)
open("zeros.bz2", "wb").write(bz2.compress(bytes(10**6)))
open("dense.bz2", "wb").write(bz2.compress(bytes(10**6)) * 200)
print(json.dumps(expected))`;

Deno.test("files from Python", { ignore: !python }, (t) =>
  inFolder(async (folder) => {
    const expected = await runPython(SCRIPT, folder);
    const file = Object.fromEntries(
      readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`)]),
    );
    const A = rowsOf(await read(file["A.mtx"])), twice = A.map((row) => row.map((x) => 2 * x));

    await t.step("read exactly", async () => {
      for (const name in expected) {
        assert.deepEqual(csrOf(await read(file[name])), expected[name], name);
      }
      assert.deepEqual((await read(file["real_problemTrue.mat"])).comments, ["Title"]);
      assert.equal((await read(file["suite.tar.gz"])).name, "A");
    });

    await t.step("a choice is the user's", async () => {
      for (const name of ["two.npz", "two.mat"]) {
        await refuses(file[name], /set the option variable to one of "K", "M"/);
        await refuses(file[name], /no numeric array "B"/, { variable: "B" });
        await reads(file[name], twice, { variable: "M" });
      }
      await reads(file["real_problemTrue.mat"], twice, { variable: "Problem.aux.M" });
      await refuses(file["several.tar"], /set the option member to one of "x\/A.mtx", "x\/B.csv"/);
      await reads(file["several.tar"], A, { member: "A.mtx" });
    });

    await t.step("what we cannot use is named", async () => {
      await refuses(file["version4.mat"], /MATLAB 4 .* "-v7"/);
      await refuses(file["book.xlsx"], /workbook.* CSV/);
      await refuses(file["pickled.npy"], /pickled .*save_npz/);
      await refuses(file["wide.npy"], /2 × 4/);
      await refuses(file["vector.npy"], /2 dimensions, but this array has 1/);
      await refuses(file["nan.npy"], /row 1, column 3 .* NaN/);
      await refuses(file["unmarked.npz"], /"format" is missing/);
    });

    await t.step("limits", async () => {
      await refuses(file["huge.npz"], /past the limit of 100000000 rows/);
      for (const name of ["zeros.npz", "zeros.mat", "zeros.bz2"]) {
        await refuses(file[name], /past the limit of 100000 bytes/, { maxBytes: 1e5 });
      }
      await refuses(file["dense.bz2"], /2000 times its size/);
    });

    await t.step("truncation and damage are noticed", async () => {
      const names = ["type10.npy", "real_csr.npz", "real_problemTrue.mat", "real_problemFalse.mat"];
      for (const name of [...names, "A.mtx.gz", "A.mtx.bz2", "suite.tar.gz"]) {
        for (const cut of [1, 9, 40]) {
          await refuses(file[name].subarray(0, -cut), /cut short|bytes of data/);
        }
      }
      await refuses(file["several.tar"].subarray(0, 1600), /tar data .* cut short/);
      const flipped = Uint8Array.from(file["mac.zip"]);
      flipped[file["mac.zip"].indexOf("4 4 7") + 6] ^= 2;
      await refuses(flipped, /zip data is damaged/);
    });

    await t.step("mutations give a matrix or a clear error", async () => {
      const names = [
        ...["fortran.npy", "big.mat", "logical.mat", "complex_problemFalse.mat"],
        ...["real_denseFalse.mat", "real_problemTrue.mat", "real_csr.npz", "A.mtx.bz2", "mac.zip"],
      ];
      for (const name of names) await survivesMutations(file[name], 300);
      await survivesMutations(file["several.tar"].subarray(0, 5120), 100, { member: "A.mtx" });
      for (const format of ["csr", "coo", "dia", "bsr"]) {
        await survivesMemberMutations(file[`complex_${format}.npz`], 300);
      }
    });
  }));
