/** The public matrices and their reference eigenvalues, which live beside the repository. */

import { existsSync } from "node:fs";

export const MATRICES = new URL("../../../shared/matrices/", import.meta.url);

export const hasData: boolean = existsSync(MATRICES);

export const readReference = (name: string) =>
  JSON.parse(Deno.readTextFileSync(new URL(`${name}.ref.json`, MATRICES)));
