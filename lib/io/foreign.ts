/** Files that people bring but we do not read: what each is, and what to do about it. */
// deno-lint-ignore-file no-control-regex
import { InputError } from "../errors.ts";
import type { Member } from "./source/archive.ts";

const SAVE_V7 = `load it and save it again with save("A.mat", "A", "-v7")`;
const SAVE_NPZ = "load it in Python and write it with scipy.sparse.save_npz or numpy.save";
const SAVE_NPY = "write the array with numpy.save or numpy.savetxt";
const SAVE_CSV = "save the sheet as CSV";
const VIEW_PETSC = "write it with -mat_view binary:A.petsc or -mat_view :A.m:ascii_matlab";
const CONVERT_DMIG = "with pyNastran, write " +
  'read_bdf("A.pch", punch=True).dmig["KAAX"].get_matrix(is_sparse=True)[0] ' +
  "with scipy.sparse.save_npz";
const GENERATE_ABAQUS = "write the assembled matrix with *MATRIX GENERATE and *MATRIX OUTPUT";

/** By the start of the file, read as one character a byte. */
const SIGNS: [start: RegExp, what: string, remedy: string][] = [
  [/^MATLAB 7\.3/, "a MATLAB 7.3 file (HDF5)", SAVE_V7],
  [/^(# Created by Octave|Octave-1-[LB])/, "in Octave's own format", SAVE_V7],
  [/^[\0-\x02]\0\0\0.{8}[\0\x01]\0\0\0[^\0]\0\0\0[A-Za-z]/s, "a MATLAB 4 file", SAVE_V7],
  [/^\x89HDF/, "an HDF5 file", SAVE_NPZ],
  [/^\x80[\x02-\x05]/, "a Python pickle", SAVE_NPZ],
  [/^(PAR1|ARROW1)/, "a Parquet or Arrow table", "write it as CSV"],
  [/^\s*Mat Object:/, "PETSc's view for people, with six digits", VIEW_PETSC],
  [/^DMIG(\*| {2}|\t|,\w+,\d)/m, "Nastran's DMIG", CONVERT_DMIG],
  [/^\*(USER ELEMENT|MATRIX, *TYPE)/im, "Abaqus's element matrices", GENERATE_ABAQUS],
  [/^(RD[AX]\d\n|X\n\0\0\0)/, "R's own data", "write it with Matrix::writeMM"],
  [/^\xd0\xcf\x11\xe0/, "an Excel 97 workbook or the like", SAVE_CSV],
  [/^\xfd7zXZ/, "compressed with xz", "unpack it with unxz"],
  [/^\x28\xb5\x2f\xfd/, "compressed with Zstandard", "unpack it with unzstd"],
  [/^\x1f\x9d/, "compressed with Unix compress", "unpack it with gunzip"],
  [/^(7z\xbc\xaf|Rar!)/, "a 7-Zip or RAR archive", "unpack it first"],
  [/^(%PDF|\x89PNG|\xff\xd8\xff)/, "a document or a picture", "look for the data behind it"],
  [/^version \S+git-lfs/, "a Git LFS pointer", "fetch the file with git lfs pull"],
  [/^\s*<[!?a-z]/i, "an HTML or XML page", "look for the link to the raw file"],
  [/^\s*(array\(\[\[|\[\[[^\],]*\]\s*\[)/, "NumPy's rounded print of an array", SAVE_NPY],
  [/^\s*(\{\s*"|\[\s*[[{])/, "JSON", "parse it and pass the result to matrix()"],
];

export function refuseForeign(bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, 4096));
  const sign = SIGNS.find(([pattern]) => pattern.test(start));
  if (sign) refuse(sign[1], sign[2]);
}

export function refuseWorkbook(members: Member[]): void {
  const isWorkbook = members.some(({ name }) => /^(xl\/workbook\.|content\.xml$)/.test(name));
  if (isWorkbook) refuse("a spreadsheet workbook", SAVE_CSV);
}

function refuse(what: string, remedy: string): never {
  throw new InputError(`it is ${what}, which readMatrix does not read; ${remedy}`);
}
