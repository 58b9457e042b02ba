/** Backward errors on the public matrices and pairs, at 0 and on an eigenvalue. */

import { readMatrix } from "../../mod.ts";
import { analyze, factorize } from "../../lib/factor/mod.ts";
import { finish } from "../../lib/steps.ts";
import { uniform } from "../workloads.ts";
import { assertStable, pencilOf } from "./support.ts";

const SHARED = new URL("../../../shared/", import.meta.url);
/** The others take seconds, and are run with FACTOR_ROUNDS set. */
const LARGEST_FILE = Deno.env.has("FACTOR_ROUNDS") ? Infinity : 200_000;

function filesIn(folder, ending) {
  try {
    const names = [...Deno.readDirSync(new URL(folder, SHARED))].map(({ name }) => folder + name);
    return names.filter((name) => name.endsWith(ending)).map((name) => new URL(name, SHARED))
      .filter((file) => Deno.statSync(file).size < LARGEST_FILE);
  } catch {
    return [];
  }
}

for (const [folder, ending] of [["matrices/", ".mtx.gz"], ["pairs/", ".A.mtx.gz"]]) {
  const files = filesIn(folder, ending);
  Deno.test(
    `solves are stable on the public ${folder}`,
    { ignore: files.length === 0 },
    async () => {
      for (const file of files) {
        const beside = (other) => new URL(file.href.replace(ending, other));
        const A = await readMatrix(file),
          B = folder === "pairs/" ? await readMatrix(beside(".B.mtx.gz")) : null;
        const reference = JSON.parse(await Deno.readTextFile(beside(".ref.json")));
        const [re, imag] = (reference.smallestMagnitude ?? reference.nearest)[7];
        const hermitian = A.symmetric && (B?.symmetric ?? true), im = hermitian ? 0 : imag;
        const pencil = pencilOf(A.csr, B?.csr ?? null, { hermitian, complex: im !== 0 });
        const analysis = finish(analyze(pencil));
        for (const shift of [{ re: 0, im: 0 }, { re, im }]) {
          const factors = finish(factorize(analysis, shift, { threads: 1 }));
          // On an eigenvalue refinement cannot help: this is twice what a test solve may leave.
          assertStable(
            pencil,
            shift,
            factors,
            uniform(),
            file.href,
            shift.re === 0 ? 1e-14 : 1e-13,
          );
          factors.close();
        }
      }
    },
  );
}
