/** Eigenvalues as CSV or JSON. They are stored formats: docs/formats.md fixes them. */
import type { Complex } from "../../dense/complex.ts";
import { knownKeys, noSurplus, reject } from "../../errors.ts";
import type { Result as Solved } from "../../solver/records.ts";
import { checkPath, writeAtomically } from "./atomic.ts";
import { formatDecimal } from "../text/decimal.ts";
import { chooseFormat } from "../names.ts";

/**
 * How `writeEigenvalues` writes.
 *
 * @example
 * ```ts
 * import { writeEigenvalues, type WriteEigenvaluesOptions } from "../../../mod.ts";
 *
 * const options: WriteEigenvaluesOptions = { format: "json" };
 * const result = { values: [{ re: 1, im: 0 }], residuals: [0], status: "converged", work: {} };
 * const path = await Deno.makeTempFile();
 * await writeEigenvalues(path, result, options);
 * await Deno.remove(path);
 * ```
 */
export interface WriteEigenvaluesOptions {
  /** By default, the path's extension. */
  format?: "csv" | "json";
}

type Result = Parameters<typeof writeEigenvalues>[1];

/**
 * Writes a result's eigenvalues, residuals and status as CSV, or those, its work and its method as JSON. Every
 * number reads back bit for bit, and a write that fails leaves the old file whole. It needs
 * `--allow-write` for the file's folder.
 *
 * @example
 * ```ts
 * import { eigs, writeEigenvalues } from "../../../mod.ts";
 *
 * const path = await Deno.makeTempFile({ suffix: ".csv" });
 * await writeEigenvalues(path, await eigs([[2, -1], [-1, 2]]));
 * console.log(await Deno.readTextFile(path));
 * await Deno.remove(path);
 * ```
 */
export async function writeEigenvalues(
  path: string | URL,
  result: {
    values: readonly Complex[];
    residuals: readonly number[];
    status: string;
    work: object;
  },
  options: WriteEigenvaluesOptions = {},
): Promise<void> {
  noSurplus("writeEigenvalues", arguments, 3);
  checkPath(path);
  knownKeys("the options of writeEigenvalues", options, ["format"]);
  const format = chooseFormat(`${path}`, options.format, ["csv", "json"]);
  await writeAtomically(path, format === "csv" ? eigenvaluesCsv(result) : eigenvaluesJson(result));
}

/** One object on one line, which ends with a newline. */
export function eigenvaluesJson(result: Result): string {
  const { values, residuals, status, work } = checked(result);
  // JSON.stringify would lose the sign of −0.
  const number = (x: number) => Number.isFinite(x) ? formatDecimal(x) : "null";
  const pairs = values.map(({ re, im }) => `{"re":${number(re)},"im":${number(im)}}`);
  return `{"values":[${pairs}],"residuals":[${residuals.map(number)}],` +
    `"status":"${status}","work":${JSON.stringify(work)}${
      methodJson(result as Partial<Solved>)
    }}\n`;
}

/** How a result of `eigs` came about. An object that was built by hand need not say. */
function methodJson(result: Partial<Solved>): string {
  const { transform, verification, request, slices = null } = result;
  if (transform === undefined) return "";
  const proof = verification
    ? { method: verification.method, confirmed: verification.confirmed }
    : null;
  const fields = { transform, verification: proof, interval: request?.interval ?? null, slices };
  return `,${JSON.stringify(fields).slice(1, -1)}`;
}

/** Each line bears the status, so that a failed solve cannot pass for a good one. */
function eigenvaluesCsv(result: Result): string {
  const { values, residuals, status } = checked(result);
  const line = ({ re, im }: Complex, j: number) =>
    `${[re, im, residuals[j]].map(formatDecimal)},${status}\n`;
  return `re,im,residual,status\n${values.map(line).join("")}`;
}

function checked(result: Result): Result {
  if (typeof result !== "object" || result === null) reject("the result", "an object", result);
  const { values, residuals, status, work } = result;
  const isNumber = (x: unknown) => typeof x === "number";
  if (!Array.isArray(values) || !values.every((z) => isNumber(z?.re) && isNumber(z?.im))) {
    reject("result.values", "an array of { re, im }", values);
  }
  if (
    !Array.isArray(residuals) || residuals.length !== values.length || !residuals.every(isNumber)
  ) {
    reject("result.residuals", `an array of ${values.length} numbers`, residuals);
  }
  // A plain word needs no escaping, and no spreadsheet takes it for a formula.
  if (typeof status !== "string" || !/^[a-z]+$/.test(status)) {
    reject("result.status", 'a word such as "converged"', status);
  }
  if (typeof work !== "object" || work === null) reject("result.work", "an object", work);
  return result;
}
