/** The command line as a user runs it: `deno task`, in a folder of their own. */

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

const CONFIG = fileURLToPath(new URL("../../deno.json", import.meta.url));

export function start(
  folder: string,
  args: string[],
  stdin: "null" | "piped" = "null",
): Deno.ChildProcess {
  // `deno task test` has set INIT_CWD, and an inner `deno task` would keep it.
  const { INIT_CWD: _, ...env } = Deno.env.toObject();
  return new Deno.Command(Deno.execPath(), {
    args: ["task", "--quiet", "--config", CONFIG, ...args],
    cwd: folder,
    clearEnv: true,
    env,
    stdin,
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export async function finish(child: Deno.ChildProcess) {
  const { code, stdout, stderr } = await child.output();
  const decoder = new TextDecoder();
  return { code, out: decoder.decode(stdout), err: decoder.decode(stderr) };
}

/** `line` is split at spaces. */
export const task = (folder: string, line: string) => finish(start(folder, line.split(" ")));

export function testInFolder(name: string, test: (folder: string) => Promise<void>): void {
  Deno.test(name, async () => {
    const folder = await Deno.makeTempDir({ prefix: "polyarnoldi cli " });
    try {
      await test(folder);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

/** Asserts the real parts of the eigenvalues in the output of `--json`. */
export function assertNear(out: string, expected: number[]): void {
  const values: number[] = JSON.parse(out).values.map(({ re }: { re: number }) => re);
  assert.equal(values.length, expected.length);
  values.forEach((x, j) => assert.ok(Math.abs(x - expected[j]) < 1e-7, `${values}`));
}
