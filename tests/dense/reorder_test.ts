import assert from "node:assert/strict";
import { pickColumns } from "../../lib/dense/algebra.ts";
import { complex } from "../../lib/dense/complex.ts";
import { copy, type Dense } from "../../lib/dense/matrix.ts";
import { inPlace, pack } from "../../lib/dense/packed.ts";
import { reorder } from "../../lib/dense/eigen/reorder.ts";
import { blocks, diagonalValues } from "../../lib/dense/eigen/schur.ts";
import { InputError } from "../../lib/errors.ts";
import { build, forAllMatrices, fromRows, generator } from "./cases.ts";
import { assertNear, assertSchur, assertSpectrum, checkReorder } from "./checks.ts";
import { identity } from "./identity.ts";

const formOf = (T: Dense) => ({ T: copy(T), Z: identity(T.re.shape[0], T.im !== null) });

Deno.test("reordering keeps a Schur form and gives the order asked for", () => {
  forAllMatrices(checkReorder, 2500);
});

Deno.test("a diagonal form is permuted exactly", () => {
  const form = formOf(build(4, 4, (i, j) => i === j ? i : 0));
  reorder(form, [3, 1]);
  assert.deepEqual(diagonalValues(form.T).map((z) => z.re), [3, 1, 0, 2]);
  assertNear(form.Z, pickColumns(identity(4), [3, 1, 0, 2]), 0);
});

Deno.test("a pair that splits on the way still arrives whole", () => {
  let splits = 0;
  for (let seed = 0; seed < 20; seed++) {
    const A = build(
      6,
      6,
      ((r) => (i, j) => i < j ? r() : i === j ? Math.min(i, 4) : 0)(generator(seed)),
    );
    A.re.set(4, 5, 1);
    A.re.set(5, 4, -1e-30);
    const form = formOf(A);
    reorder(form, [4, 2]);
    assertSchur(A, form);
    [4, 4, 2, 0, 1, 3].forEach((x, j) =>
      assertSpectrum([diagonalValues(form.T)[j]], [complex(x)], 1e-6)
    );
    if (blocks(form.T).length === 6) splits++;
  }
  assert(splits > 0);
});

Deno.test("close, lopsided pairs that defeat the direct swap are still exchanged", () => {
  const A = fromRows([
    [0, -2e-3, 4e-10, -8e-4],
    [3e-8, 0, 5e-6, 1e-2],
    [0, 0, -8e-5, 4e-6],
    [0, 0, -9e-8, -8e-5],
  ]);
  const form = formOf(A);
  reorder(form, [2]);
  assertSchur(A, form);
  assertSpectrum(diagonalValues(form.T).slice(0, 2), diagonalValues(A).slice(2), 1e-9);
});

Deno.test("a swap that would exceed its tolerance changes nothing", () => {
  const A = fromRows([[1, 3, 0.7, 5], [-0.2, 1, 0.3, 7], [0, 0, 1.1, 3], [0, 0, -0.2, 1.1]]);
  const T = pack(A), Z = pack(identity(4));
  assert.equal(inPlace(T, Z, (w, t, z) => w.kernels.swap(t, z, 0, 2, 2, 1e-200)), 0);
  assert.deepEqual([T, Z], [pack(A), pack(identity(4))]);
});

Deno.test("starts must be distinct first columns of blocks", () => {
  const form = formOf(fromRows([[5, 1, 1], [0, 2, -1], [0, 9, 2]]));
  for (const starts of [[2], [0, 0], [3], [-1]]) {
    assert.throws(() => reorder(form, starts), InputError);
  }
});
