/** The public sample files, against SciPy and against each other. */
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readMatrix } from "../../lib/io/mod.ts";
import { eigs } from "../../mod.ts";
import { CSR_OF, csrOf, fails, rowsOf } from "./helpers.ts";
import { python, runPython } from "./python.ts";

const shared = fileURLToPath(new URL("../../../shared", import.meta.url));
const ignore = !existsSync(`${shared}/formats`);
const sample = (path) => readMatrix(`${shared}/formats/${path}`);
const filesIn = (folder) =>
  readdirSync(`${shared}/formats/${folder}`).map((name) => `${folder}/${name}`);

Deno.test("Matrix Market and MATLAB samples read as in SciPy", {
  ignore: ignore || !python,
}, async () => {
  const market = ["valid", "python", "symmetry", "symmetry_array"]
    .flatMap((folder) => filesIn(`fast_matrix_market/${folder}`))
    // SciPy cannot read the first, nor 1.10 the second: they are checked against twins.
    .filter((path) => !/windows_newlines|more_freeformat/.test(path));
  const vectors = market.filter((path) => path.includes("/vector_"));
  for (const path of vectors) await fails(sample(path), /must be matrix, but is "vector"/);
  const paths = [...market.filter((path) => !vectors.includes(path)), ...filesIn("mat")];
  const expected = await runPython(
    `${CSR_OF}
def load(path):
    if not path.endswith(".mat"):
        return sio.mmread(path)
    file = sio.loadmat(path)
    return file["Problem"]["A"][0, 0] if "Problem" in file else file[path[4:-4]]
matrices = map(load, ${JSON.stringify(paths)})
print(json.dumps([csr_of(A) if A.shape[0] == A.shape[1] else None for A in matrices]))`,
    `${shared}/formats`,
  );
  for (const [k, path] of paths.entries()) {
    if (expected[k]) assert.deepEqual(csrOf(await sample(path)), expected[k], path);
    else await fails(sample(path), /square/);
  }
});

Deno.test("each invalid sample names its cause and its line", { ignore }, async () => {
  const causes = [
    [/vector|value_[234]/, '"vector"'],
    [/bad_banner|header_2/, "the banner must be"],
    [/bad_value/, "not_a_double"],
    [/bad_(field|format|object|symmetry)/, "the banner's $1"],
    [/dimensions/, "the number of .* -3"],
    [/indices/, "the (row|column) must be .* from 1 to 7"],
    [/too_long/, "more entries"],
    [/truncated/, "the file ends"],
  ];
  for (const path of filesIn("fast_matrix_market/invalid")) {
    const [name, cause] = causes.find(([name]) => name.test(path));
    const message = name.exec(path)[0].replace(name, cause);
    await fails(sample(path), new RegExp(`line \\d+: .*${message}`));
  }
});

Deno.test("samples equal their twins", { ignore }, async () => {
  const market = (path) => `fast_matrix_market/${path}.mtx`;
  const twins = [
    [market("permissive/permissive_banner_leading_spaces_eye3"), market("valid/eye3")],
    [market("permissive/permissive_banner_one_percent_eye3"), market("valid/eye3")],
    [market("permissive/windows_lineendings_nist_ex1_more_freeformat"), market("valid/nist_ex1")],
    [market("python/windows_newlines"), market("valid/eye3")],
    [market("valid/nist_ex1_more_freeformat"), market("valid/nist_ex1")],
    ["hb/bcsstk01.rb", "hb/bcsstk01.rsa"],
    ["hb/orsirr1.hb", "../matrices/orsirr_1.mtx.gz"],
    ["npz/young1c_csc.npz", "../matrices/young1c.mtx.gz"],
    ...["hb/west0479.rb", "hb/west0479.rua", "npz/west0479_csr.npz", "npz/west0479_coo_stored.npz"]
      .map((path) => [path, "../matrices/west0479.mtx.gz"]),
  ];
  for (const [one, other] of twins) {
    assert.deepEqual(csrOf(await sample(one)), csrOf(await sample(other)), one);
  }
  assert.deepEqual(rowsOf(await sample(market("permissive/permissive_lines_indented"))), [[1]]);
});

Deno.test(
  "Boeing samples have the order and the last value that they show",
  { ignore },
  async () => {
    const facts = {
      "arc130.rua": [130, 1.025157410651445],
      "bcsstk01.rsa": [48, 0.531278103775e9],
      "can_24.psa": [24, 1],
      "cg20.cua": [400, 4],
      "fs_183_6.rua": [183, 2.236184686907e3],
      "lap_25.rb": [25, 1],
      "plskz362.rb": [362, -0.23915340143661593e-1],
      "young3c.csa": [841, -218.46],
    };
    for (const [name, expected] of Object.entries(facts)) {
      const { n, csr } = await sample(`hb/${name}`);
      assert.deepEqual([n, csr.data.at(-1)], expected, name);
    }
    assert.equal((await sample("hb/west0067.rua")).nnz, 294);
    assert.equal((await sample("hb/plskz362.rb")).nnz, 2 * 880);
    for (const name of ["farm.rb", "lp_afiro.rra"]) await fails(sample(`hb/${name}`), /square/);
  },
);

Deno.test("PETSc samples have their published eigenvalues", { ignore }, async () => {
  const largest = async (name, B?) =>
    (await eigs(await sample(`petsc/${name}.petsc`), { B, which: "LM", nev: 1 })).values[0];
  assert.ok(Math.abs((await largest("rdb200")).re + 35.007519) < 1e-6);
  const { re, im } = await largest("bfw62a", await sample("petsc/bfw62b.petsc"));
  assert.ok(Math.hypot(re + 243874.979, Math.abs(im) - 6999.669) < 1e-2);
});
