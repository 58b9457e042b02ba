import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

/** Compile for a loop at once, and whole functions late: so one loop's code serves many calls. */
const PROVOKE = "--no-concurrent-osr,--concurrent-recompilation-delay=100";
const CURE = "--no-maglev-escape-analysis";

async function run(file: string, flags: string) {
  const args = ["run", "-q", `--v8-flags=${flags}`, fileURLToPath(new URL(file, import.meta.url))];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout).trim().split("\n").map((line) => JSON.parse(line));
}

Deno.test("these flags provoke V8's sharing of number fields, and cure it", {
  ignore: !Deno.version.v8.startsWith("15.0."),
}, async () => {
  const distinct = async (flags: string) => new Set((await run("fault.js", flags))[0]).size;
  assert.ok(await distinct(PROVOKE) < 4);
  assert.equal(await distinct(`${PROVOKE},${CURE}`), 4);
});

Deno.test("provoking that fault changes no value, residual or status", async () => {
  const sound = await run("solves.ts", CURE);
  assert.deepEqual(sound.map(({ status }) => status), [...Array(5).fill("converged"), "exhausted"]);
  assert.deepEqual(await run("solves.ts", PROVOKE), sound);
});
