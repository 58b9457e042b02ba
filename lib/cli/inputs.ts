/** The matrices that the flags name: A, and perhaps B, from paths, URLs or standard input. */

import { counted, number } from "../display/format.ts";
import { InputError } from "../errors.ts";
import { graphLaplacian } from "../gallery/graph.ts";
import { SeveralMatrices } from "../io/names.ts";
import { type Settings, settle } from "../io/options.ts";
import { labelOf, readFrom, receive } from "../io/read.ts";
import { isRemote } from "../io/source/download.ts";
import { Matrix } from "../operators/matrix.ts";
import type { Arguments } from "./arguments.ts";
import { showProgress, STANDARD_INPUT, warn } from "./terminal.ts";

export interface Inputs {
  A: Matrix;
  B?: Matrix;
}

/** The progress of a download is redrawn this often. */
const REDRAW_MS = 100;

/** Reads a matrix from one source, as often as need be. */
type Reader = (settings: Settings) => Promise<Matrix>;

export async function readInputs(file: string, { read, problem }: Arguments): Promise<Inputs> {
  const { laplacian, normalized } = problem;
  if (normalized && !laplacian) throw new InputError("--normalized goes with --laplacian");
  const settings = settle(read), reader = await open(file, settings);
  const { stored, mass } = await readFirst(reader, { ...settings, graph: laplacian }, problem);
  const A = laplacian ? laplacianOf(stored, normalized) : stored;

  const { B: other = file, "B-variable": variable = mass, "B-member": member } = problem;
  if (problem.B === undefined && variable === undefined && member === undefined) return { A };
  const isSame = other === file;
  if (isSame && variable === undefined && member === undefined) {
    throw new InputError(
      "--B names the file of A; say which part is B with --B-variable or --B-member",
    );
  }
  // B may leave out rows, so it takes those of A.
  const second = { ...settings, variable, member, labels: stored.reading!.labels };
  if (isSame) second.member ??= settings.member;
  const B = await (isSame ? reader : await open(other, settings))(second).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    const isName = error.cause instanceof Deno.errors.NotFound && /^\w+$/.test(other);
    const message = error.message.replace(/the option (?=variable|member)/, "--B-");
    throw new InputError(isName ? `${message}; for an array beside A, use --B-variable` : message);
  });
  if (B.n !== A.n) {
    const hint = B.reading!.layout === "triplets" && B.n < A.n
      ? "; if it ends in empty rows, set --n"
      : "";
    throw new InputError(`B has ${counted(B.n, "row")}, but A has ${A.n}${hint}`);
  }
  return { A, B };
}

/** A file of just K and M holds a stiffness and a mass, unless the flags say otherwise. */
async function readFirst(
  reader: Reader,
  settings: Settings,
  { B, "B-variable": named }: Arguments["problem"],
): Promise<{ stored: Matrix; mass?: string }> {
  try {
    return { stored: await reader(settings) };
  } catch (error) {
    if (!(error instanceof SeveralMatrices)) throw error;
    const isPair = B === undefined && named === undefined && `${error.names.toSorted()}` === "K,M";
    const rest = error.names.filter((name) => name !== (isPair ? "M" : named));
    if (rest.length !== 1) {
      throw new InputError(`${error.message}, and for Ax = λBx, --B-variable to another`);
    }
    if (isPair) {
      warn("the file holds K and M, so this solves Kx = λMx; for K alone, add --variable K");
    }
    return {
      stored: await reader({ ...settings, variable: rest[0] }),
      mass: isPair ? "M" : undefined,
    };
  }
}

async function open(file: string, settings: Settings): Promise<Reader> {
  const piped = file === STANDARD_INPUT, label = piped ? "standard input" : labelOf(file);
  const source = piped
    ? await receive(Deno.stdin.readable, settings, label)
    : isRemote(file)
    ? await receive(file, settings, label, downloadProgress()).finally(() => showProgress(""))
    : file;
  return async (settings) => {
    const A = await readFrom(source, settings, label);
    for (const warning of A.reading!.warnings) warn(`${label ?? "the matrix"}: ${warning}`);
    return A;
  };
}

function downloadProgress(): (received: number, total?: number) => void {
  const megabytes = (bytes: number) => number(bytes / 1e6, 3);
  let drawn = -Infinity;
  showProgress("downloading");
  return (received, total) => {
    if (performance.now() - drawn < REDRAW_MS) return;
    drawn = performance.now();
    showProgress(`downloading, ${megabytes(received)}${total ? ` of ${megabytes(total)}` : ""} MB`);
  };
}

function laplacianOf(W: Matrix, normalized = false): Matrix {
  if (!W.symmetric && !W.complex) {
    const remedy = W.reading!.layout === "edges" ? "; to drop the directions, add --symmetric" : "";
    throw new InputError(
      `--laplacian needs an undirected graph, but this one is directed${remedy}`,
    );
  }
  const { csr, name } = graphLaplacian(W, { normalized });
  return new Matrix(csr, { name: `${name} of ${W.name ?? "the file"}` }, W.reading);
}
