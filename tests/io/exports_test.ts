/** What SNAP, NetworkX, Abaqus, FreeFem and PETSc write. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readsWith, refuses, SMALL, T, table } from "./helpers.ts";
import { survivesMutations } from "./mutations.ts";

const undirected = { symmetric: true }, PATH = [[0, 1, 0], [1, 0, 1], [0, 1, 0]];
const WEIGHTED = [[0, 2.5, 0], [2.5, 0, 1], [0, 1, 0]];

const SNAP = table(
  "# Undirected graph (each unordered pair of nodes is saved once): g.txt / # Nodes: 3 Edges: 2 / " +
    "# NodeId\tNodeId / 10\t20 / 35\t20",
);
const NETWORKX = table("10 20 {'weight': np.float64(2.5), 'color': 'red'} / 20 35 {}");

Deno.test("edge lists", async () => {
  const labels = async (...given) => (await readsWith(...given)).reading.labels;
  assert.deepEqual(await labels(SNAP, PATH, []), ["10", "20", "35"]);
  await readsWith(SNAP.replace("Und", "D"), [[0, 1, 0], [0, 0, 0], [0, 1, 0]], []);
  await readsWith(SNAP.replace("Edges: 2", "Edges: 3"), PATH, [
    /3 edges, but the list has 3 and 2/,
  ]);
  await readsWith(NETWORKX, WEIGHTED, [], undirected);
  await readsWith(
    NETWORKX.replace("{}", "{'cost': 7}"),
    WEIGHTED,
    [/"cost" is not used/],
    undirected,
  );
  await readsWith(table("0 1 {} / 1 2 {}"), PATH, [], undirected);
  await readsWith(table("1 2 1 / 0 1 2.5"), WEIGHTED, [], undirected);
  await readsWith(table("source,target,weight / 7,90,2.5 / 90,91,1"), WEIGHTED, [], undirected);
  await readsWith(table("7 90 2.5 / 90 91 1"), WEIGHTED, [/read as a graph's edges/], undirected);
  assert.equal(await labels(table("1 2 / 2 1 / 2 3 / 3 2"), PATH, []), null);
  await readsWith(table("1 2 / 2 1 / 2 3 / 2 3"), PATH, [/1 lines repeat an edge/], undirected);
  await readsWith(table("3 3 / 1 2 / 2 1 / 2 3"), PATH, [], { ...undirected, header: true });
  await refuses(table("3 3 / 1 2 / 2 1 / 2 3"), /line 1: .* or give the sizes/);
  await refuses(table("1 2 5 / 2 1 6"), /different weight/, { ...undirected, layout: "edges" });

  const edges = { ...undirected, layout: "edges" };
  const named = table("source target / ann bob / bob cy");
  assert.deepEqual(await labels(named, PATH, [], edges), ["ann", "bob", "cy"]);
  await refuses(named, /set the option layout to "edges"/);
  const [a, b, c] = [1, 2, 3].map((k) => `11637411792730593208${k}`);
  const vast = table(`${a} ${b} / ${b} ${c} / ${c} ${b}`);
  assert.deepEqual(await labels(vast, PATH, [], undirected), [a, b, c]);
  await readsWith(table("0 2"), [[0, 0, 1], [0, 0, 0], [1, 0, 0]], [], { ...edges, n: 3 });
  // The last two could be either.
  await readsWith(table("0 1 / 2 3 / 4 5"), [[2, 3], [4, 5]], [/but may hold edges/]);
  await readsWith(table("0 1 / 1 0"), [[0, 1], [1, 0]], []);
});

const ABAQUS = table(
  "-1,1, -1,1, 4. / 7,2, -1,1, -1. / 7,2, 7,2, 5. / 7,6, 7,2, -2. / 7,6, 7,6, 6. / 30,1, 30,1, 7.",
);

Deno.test("Abaqus's five columns", async () => {
  const K = [[4, -1, 0, 0], [-1, 5, -2, 0], [0, -2, 6, 0], [0, 0, 0, 7]];
  const { labels } = (await readsWith(ABAQUS, K, [])).reading;
  assert.deepEqual(labels, ["-1:1", "7:2", "7:6", "30:1"]);
  await readsWith(table("1,1,1,1,2 / 1,1,2,1,3 / 2,1,1,1,4 / 2,1,2,1,5"), [[2, 3], [4, 5]], []);
  await readsWith(table("1,1,1,1,2 / 2,1,2,1,3"), [[2, 0], [0, 3]], []);

  // A lumped mass leaves out what has none.
  const mass = table("7,2, 7,2, 0.5 / 30,1, 30,1, 1.5");
  const M = [[0, 0, 0, 0], [0, 0.5, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1.5]];
  await readsWith(mass, M, [], { labels });
  await refuses(mass, /line 2: "30:1" is not among the labels/, { labels: labels.slice(0, 3) });
  await refuses(
    table("1,1,1,1,2 / 2,1,1,1,3 / 2,1,2,1,2 / 3,1,2,1,3 / 3,1,3,1,2"),
    /"dense" or "abaqus"/,
  );
  await refuses(ABAQUS.replace("7,6,", "7,6.5,"), /line 4: the row must be node/, {
    layout: "abaqus",
  });
});

const coo = (header, lines) =>
  table(`#  HashMatrix Matrix (COO) 0x1 / #  n m nnz half fortran state / ${header} / ${lines}`);
const MORSE = table(
  "# Sparse Matrix (Morse) 0x1 / # first line: n m (is symmetic) nnz / 2 2 1  3 / 1 1 2 / 2 1 -1 / 2 2 2",
);

Deno.test("FreeFem's text", async () => {
  await readsWith(MORSE, T(2), []);
  await readsWith(coo("3 3 4 0 1 0 0", "1 1 1.5 / 2 1 -0.002 / 2 3 400 / 3 2 0.25"), SMALL, []);
  await readsWith(coo("2 2 1 0 0 0 0", "0 0 5"), [[5, 0], [0, 0]], []);
  const half = (kind, corner) => coo(`2 2 2 ${kind} 0 0 0`, `0 0 (${corner}) / 1 0 (3,4)`);
  await readsWith(half(1, "1,0"), [[[1, 0], [3, -4]], [[3, 4], [0, 0]]], [/some versions/]);
  await readsWith(half(1, "1,2"), [[[1, 2], [3, 4]], [[3, 4], [0, 0]]], []);
  await readsWith(half(2, "1,0"), [[[1, 0], [3, 4]], [[3, 4], [0, 0]]], []);
  await refuses(coo("2 2 2 0 0 0 0", "0 0 5"), /ends after 1 of its 2/);
  await refuses(coo("2 2 1 0 0 0 0", "0 0 5 / 1 1 5"), /line 5: there are more entries/);
  await refuses(coo("2 2 1 0 0 0 0", "0 2 5"), /line 4: \(0, 2\) is outside/);
});

const SCRIPT = table(
  "%Vec Object: 1 MPI process / b = [ / 1.5e+00 / ]; / " +
    "%Mat Object: 1 MPI process / % Size = 2 2 / % Nonzeros = 1 / zzz = zeros(2,4); / zzz = [ / " +
    "1 2  3.0e+00 4.0e+00 / 2 2  0.0e+00 0.0e+00 / ]; /  K = spconvert(zzz); / " +
    "% Size = 2 2 / M = zeros(2,2); / M = [ / 1.0 + 2.0i 0.0 + 0.0i / 3.0 + -4.0i 5.0 - 6.0i / ];",
);

Deno.test("PETSc's MATLAB text", async () => {
  await refuses(SCRIPT, /set the option variable to one of "K", "M"/);
  await readsWith(SCRIPT, [[[0, 0], [3, 4]], [[0, 0], [0, 0]]], [], { variable: "K" });
  await readsWith(SCRIPT, [[[1, 2], [0, 0]], [[3, -4], [5, -6]]], [], { variable: "M" });
  await refuses(SCRIPT.replace("(2,4)", "(1,4)"), /line 11: expected the closing bracket/);
  await refuses(`${SCRIPT}K = 2*K;\n`, /line 20: PETSc writes no such line/);
});

/** Big-endian integers of `size` bytes, then doubles. */
function object(integers: number[], scalars: number[], size = 4) {
  const whole = Buffer.from(
    size === 4 ? Int32Array.from(integers).buffer : BigInt64Array.from(integers, BigInt).buffer,
  );
  return Buffer.concat([
    size === 4 ? whole.swap32() : whole.swap64(),
    Buffer.from(Float64Array.from(scalars).buffer).swap64(),
  ]);
}
const MAT = 1211216, VEC = 1211214, ROWS = [MAT, 3, 3, 4, 1, 2, 1, 0, 0, 2, 1];
const VALUES = [1.5, -0.002, 400, 0.25], SPARSE = object(ROWS, VALUES);

Deno.test("PETSc binary", async () => {
  const vector = object([VEC, 3], [1, 2, 3]), dense = object([MAT, 3, 3, -1], SMALL.flat());
  for (
    const file of [SPARSE, object(ROWS, VALUES, 8), dense, Buffer.concat([vector, SPARSE, vector])]
  ) {
    await readsWith(file, SMALL, []);
  }
  const complex = object(ROWS, VALUES.flatMap((x) => [x, 2 * x]));
  await readsWith(complex, SMALL.map((row) => row.map((x) => [x, 2 * x])), []);
  const half = object([MAT, 2, 2, 3, 2, 1, 0, 1, 1], [2, -1, 2]),
    two = Buffer.concat([SPARSE, half]);
  await readsWith(half, [[2, -1], [0, 2]], [/upper triangle/]);
  await refuses(two, /set the option variable to one of "1", "2"/);
  await readsWith(two, T(2), [], { variable: "2", symmetric: true });
  await refuses(vector, /no matrix/);
  await refuses(SPARSE.subarray(0, -1), /cut short/);
  await refuses(SPARSE.subarray(0, -16), /single precision/);
  await refuses(object(ROWS.with(4, 2), VALUES), /rows have 5 entries/);
});

Deno.test("mutated exports give a matrix or a clear error", async () => {
  for (const file of [SNAP, NETWORKX, ABAQUS, MORSE, SPARSE, object(ROWS, VALUES, 8)]) {
    await survivesMutations(file, 400);
  }
  await survivesMutations(SCRIPT, 400, { variable: "K" });
  await survivesMutations(table("ann bob 2 / bob cy 3"), 200, { layout: "edges", symmetric: true });
});
