/** Where the public data is: in `../shared`, or else in `data/`, which `deno task data` fills. */

import { existsSync } from "node:fs";
import * as catalogue from "./catalogue.ts";

export const FETCHED = new URL("../../data/", import.meta.url);
const SHARED = new URL("../../../shared/", import.meta.url);

/** The first of the two that is complete. A reference is written last, so it vouches for its matrix. */
function locate(kind: string, names: string[]): [folder: URL, complete: boolean] {
  const found = [SHARED, FETCHED].map((root) => new URL(`${kind}/`, root))
    .find((folder) => names.every((name) => existsSync(new URL(`${name}.ref.json`, folder))));
  return [found ?? new URL(`${kind}/`, FETCHED), found !== undefined];
}

/** The folder of `NAME.mtx.gz` and `NAME.ref.json`. */
export const [MATRICES, hasMatrices] = locate("matrices", [
  ...Object.keys(catalogue.MATRICES),
  "convection-diffusion",
]);

/** The folder of `NAME.A.mtx.gz`, `NAME.B.mtx.gz` and `NAME.ref.json`. */
export const [PAIRS, hasPairs] = locate("pairs", Object.keys(catalogue.PAIRS));

export const readReference = (name: string, folder = MATRICES) =>
  JSON.parse(Deno.readTextFileSync(new URL(`${name}.ref.json`, folder)));
