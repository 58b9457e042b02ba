/** Seeded damage to valid files. The variable MUTATIONS multiplies the number of trials. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { InputError } from "../../lib/errors.ts";
import { openZip } from "../../lib/io/source/archive.ts";
import { parseNpz } from "../../lib/io/binary/npz.ts";
import { matrix } from "../../lib/operators/matrix.ts";
import { bytes, read, seeded } from "./helpers.ts";

const WORDS = ["\n", " ", ",", ";", '"', "-", ".", "0", "e", "%", "(", "\0", "nan", "9".repeat(12)];

function mutate(file: Uint8Array, random): Uint8Array {
  const at = random(file.length), span = 1 + random(12), pick = (list) => list[random(list.length)];
  const splice = (length, piece) =>
    Buffer.concat([file.subarray(0, at), bytes(piece), file.subarray(at + length)]);
  return pick([
    () => splice(1, Uint8Array.of(random(256))),
    () => splice(1, Uint8Array.of(file[at] ^ 1 << random(8))),
    () => splice(1, `${random(10)}`),
    () => splice(4, new Uint8Array(4).fill(pick([0, 0x7f, 0xff]))),
    () => splice(random(2), pick(WORDS)),
    () => splice(span, ""),
    () => splice(0, file.subarray(at, at + span)),
    () => file.subarray(0, at),
  ])();
}

async function run(trials: number, attempt) {
  const random = seeded(7), { warn } = console;
  let refused = 0;
  trials *= Number(Deno.env.get("MUTATIONS") ?? 1);
  console.warn = () => {};
  try {
    await attempt((intact) => intact, random);
    for (let trial = 0; trial < trials; trial++) {
      const damage = (file) => mutate(random(3) ? file : mutate(file, random), random);
      try {
        const { n, indptr, indices, data } = (await attempt(damage, random)).csr;
        assert.equal(indptr[n], data.length);
        assert.ok(data.every(Number.isFinite) && indices.every((j) => j >= 0 && j < n));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        assert.doesNotMatch(error.message, /undefined|\[object/);
        refused++;
      }
    }
  } finally {
    console.warn = warn;
  }
  assert.ok(refused > 0, "no damage was noticed");
}

export const survivesMutations = (file, trials, options?) =>
  run(trials, (damage) => read(damage(bytes(file)), options));

/** Damages the arrays within a .npz, since the zip's checksums would stop damage to the whole. */
export async function survivesMemberMutations(file, trials) {
  const arrays = [];
  for (const { name, read } of await openZip(file, 1e6)) arrays.push([name, await read()]);
  await run(trials, async (damage, random) => {
    const victim = random(arrays.length);
    const members = arrays.map(([name, content], k) => ({
      name,
      read: () => Promise.resolve(k === victim ? damage(content) : content),
    }));
    return matrix((await parseNpz(members, undefined)).entries);
  });
}
