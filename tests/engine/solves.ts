/** Prints what a few solves report. Whatever the compiler does, it must be the same to the bit. */

import { eigs, gallery, shift } from "../../mod.ts";

const flow = gallery.convectionDiffusion(30);
const solves = [
  // Whole numbers come first, so that fields which held integers must change to doubles.
  () => eigs(gallery.integers(3)),
  () => eigs(gallery.integers(2000), { nev: 4, degree: 10 }),
  () => eigs(flow, { nev: 6, degree: [4, 5] }),
  () => eigs(shift(flow, { re: 0, im: 50 }), { nev: 2, degree: 10 }),
  () => eigs(gallery.laplacian(40), { nev: 4, target: 100 }),
  () => eigs(flow, { degree: 5, maxProducts: 300 }),
];
for (const solve of solves) {
  const { status, values, residuals, tolerances, conditions } = await solve();
  console.log(JSON.stringify({ status, values, residuals, tolerances, conditions }));
}
