/** Small files as people save them. Each stands for a kind. */
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { readsWith, refuses, T } from "./helpers.ts";
import { survivesMutations } from "./mutations.ts";

const folder = new URL("users/", import.meta.url);
const file = (name: string) => readFileSync(new URL(name, folder));

const upper = (A) => A.map((row, i) => row.map((x, j) => j < i ? 0 : x));
const ring = (n, both) =>
  T(n).map((row, i) => row.map((_, j) => +((i + 1) % n === j || (both && (j + 1) % n === i))));
const STEPS = [[2, -1, 0, 0], [-1, 3, -1, 0], [0, -1, 4, -1], [0, 0, -1, 5]];
const PACKED = [
  [6.25, 5, 0, 10, 0, 0],
  [0, 1.25, 0, 2.5, 8.75, 0],
  [0, 8.75, 1.25, 0, 0, 0],
  [0, 0, 8.75, 8.75, 0, 0],
  [0, 2.5, 0, 0, 1.25, 0],
  [1.25, 0, 0, 0, 3.75, 1.25],
];
const FORTRAN = [[1.5, 0], [0, -25]], HALF = [/upper triangle .* option symmetric/];
const DIRECTED = [/read as directed.* option symmetric/], symmetric = { symmetric: true };

/** The file, its matrix, its warnings, and the options. */
const READS = [
  ["one_triangle.txt", upper(STEPS), HALF],
  ["one_triangle.txt", upper(STEPS), [], { symmetric: false }],
  ["one_triangle.txt", STEPS, [], symmetric],
  ["r_summary.csv", upper(T(6)), HALF],
  ["r_summary.csv", T(6), [], symmetric],
  ["first_row_note.txt", T(3)],
  ["title_and_size.txt", T(3)],
  ["fourth_column.txt", [[0, 1, 1], [1, 0, 1], [1, 1, 0]], [], {
    columns: ["row", "column", "value", "skip"],
  }],
  ["value_first.csv", [[1, 2, 0], [3, 2, 0], [0, 1, 3]]],
  ["txt_beside_csv.zip", T(2), [], { member: "K.txt" }],
  ["logical_nzmax.mat", [[1, 0], [0, 1]]],
  ["three_edges.txt", ring(3, false), DIRECTED],
  ["three_edges.txt", ring(3, true), [], symmetric],
  ["edge_list.txt", ring(5, false), DIRECTED],
  ["edge_list.txt", ring(5, true), [], symmetric],
  ["comment_taken_for_banner.csv", T(2)],
  ["coo_coords.npz", T(2)],
  ["freefem.txt", T(2)],
  ["abaqus.mtx", T(5)],
  ["petsc_ascii.m", T(5).with(0, [2, -3, 0, 0, 0])],
  ["scale_in_group.rua", FORTRAN],
  ["x_descriptor.rua", FORTRAN],
  ["exponent_no_letter.rua", FORTRAN],
  ["appended.mat", [[2, 0], [0, 3]]],
  ["appended.tar.gz", [[2, 0], [0, 3]]],
  ["unit_imaginary.csv", [[[2, 0], [1, 1]], [[1, -1], [3, 0]]]],
  ["trailing_text.gz", PACKED, [/14 bytes that follow the gzip data/]],
  ["bzip2_method.zip", PACKED],
  ["cell.mat", T(2), [], { variable: "coeffs{1}" }],
];

const REFUSALS = [
  ["fourth_column.txt", /column 4, "time", is not explained/],
  ["txt_beside_csv.zip", /set the option member to one of "K.txt", "coords.csv"/],
  ["cell.mat", /set the option variable to one of "coeffs\{1\}", "coeffs\{2\}"/],
  ["numpy_print.txt", /NumPy's rounded print .*numpy.save/],
];

Deno.test("each user's file is read rightly, or its cause is named", async () => {
  for (const [name, expected, warnings = [], options] of READS) {
    await readsWith(file(name), expected, warnings, options);
  }
  for (const [name, message] of REFUSALS) await refuses(file(name), message);
  const covered = new Set([...READS, ...REFUSALS].map(([name]) => name));
  assert.deepEqual([...covered].sort(), readdirSync(folder).sort());
});

Deno.test("a mutated user's file gives a matrix or a clear error", async () => {
  for (const [name, , , options] of READS) await survivesMutations(file(name), 40, options);
});
