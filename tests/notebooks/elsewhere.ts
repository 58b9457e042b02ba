/** A notebook as a user would start one: in a folder of its own, with no deno.json. */

import { codeCell as cell, type Notebook, notebookOf } from "./check.ts";

export function notebookElsewhere(modulePath: string): Notebook {
  const cells = [
    cell(`import * as pa from ${JSON.stringify(modulePath)};
      const { eigs, gallery, plot, show } = pa;
      const A = gallery.laplacian(20), nev = 4;
      const p = pa.gmresPolynomial(A, { degree: 8 }), P = pa.polyPreconditioned(A, p);`),
    cell(`await show(A); await show(p);
      await show(pa.gmresPolynomial(gallery.uniformFlow(20, { velocity: 90 }), { degree: 8 }));
      await show(pa.doublePreconditioned(A, { degrees: [3, 4] }).polynomial);`),
    cell(`await show(pa.shift(P, 2))`, { tags: ["no-figure"], expect: ["π(A) − 2I"] }),
    cell(`await show(pa.checkDamping(P, { nev }));
      await show(pa.dampingHeuristic(A, { degree: 8, nev }));`),
    cell(`const run = pa.arnoldi(P, { nev });
      await show(run.step()); await show(run.cycle()); await show(run);`),
    cell(`const result = await eigs(A, { nev, degree: 8 });
      await show(result); await show(result.verification);`),
    cell(`await show(plot.polynomials([p]));
      await show(plot.spectrum(gallery.spectrum(A), p));
      await show(plot.cost([{ degree: 8, work: result.work }]));
      await show(plot.accuracy([{ polynomial: p, residual: result.residuals[0] }]));
      await show(plot.gap(pa.gapHistory(gallery.clustered(), { nev: 1, steps: 20 })));
      await show(plot.eigenvector(result, { shape: gallery.grid(A) }));`),
    cell(
      `await plot.polynomials(p).save("p.svg");
      console.log(Deno.readTextFileSync("p.svg").slice(0, 4));`,
      { expect: ["<svg"] },
    ),
    // The kernel now and then loses a last expression, so ask it to format one in the same way.
    cell(`console.log((await Deno.jupyter.format(p))["text/html"].includes("<img") && "drawn")`, {
      expect: ["drawn"],
    }),
  ];
  return notebookOf(cells);
}
