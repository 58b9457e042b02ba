import assert from "node:assert/strict";
import { forAllMatrices, fromRows } from "./cases.ts";
import { checkPartial } from "./checks.ts";
import { partialSchur } from "../../lib/dense/eigen/partial.ts";
import { finish } from "../../lib/steps.ts";

Deno.test("a partial Schur form spans right and left invariant subspaces", () => {
  forAllMatrices((A, r) => checkPartial(A, r, false), 600);
  forAllMatrices((A, r) => checkPartial(A, r, true), 600);
});

Deno.test("half of a Jordan block has no left subspace, but one copy of two has", () => {
  const left = (coupling: number) =>
    finish(partialSchur(fromRows([[0, coupling], [0, 0]]), (all) => [all[0]], { hermitian: false }))
      .W;
  assert.equal(left(1), null);
  assert.deepEqual([...left(0)!.re.data], [1, 0]);
});
