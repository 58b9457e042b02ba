/** Public matrices against their references. The trials run more seeds. */

import { eigs } from "../../mod.ts";
import { assertSolved, haveMatrices, publicMatrix, SET_A, SET_B } from "./support.ts";

function publicCase(name, options, status = "converged") {
  Deno.test(`${name} ${JSON.stringify(options)}`, { ignore: !haveMatrices }, async () => {
    const { A, norm, reference } = await publicMatrix(name);
    const result = await eigs(A, { nev: 15, threads: 1, ...options });
    assertSolved(A, result, reference[options.which ?? "SM"], {
      status,
      relative: 1e-5,
      absolute: 1e-12 * norm,
    });
  });
}

for (const name of SET_A) publicCase(name, { factorize: false });
// Rounding alone could move cryg2500's smallest eigenvalues by more than their gaps.
for (const name of [...SET_A, ...SET_B]) {
  publicCase(name, {}, name === "cryg2500" ? "unverified" : "converged");
}

for (const name of ["pde2961", "wang4", "orsirr_1", "1138_bus", "s1rmq4m1"]) {
  publicCase(name, { degree: 20 });
}
publicCase("af23560", { degree: 40 });

for (const name of ["pde2961", "orsirr_1", "1138_bus", "rdb1250", "sherman5", "young1c"]) {
  for (const which of ["LM", "LR", "SR"]) publicCase(name, { which, nev: 8 });
}
