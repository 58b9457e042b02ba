/** Commands, and folders outside the project. */

import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";

export const ROOT_URL = new URL("../../", import.meta.url);
export const ROOT = fileURLToPath(ROOT_URL);

/** `deno doc` does not look inside the modules that mod.ts exports as namespaces. */
export const PUBLIC = ["mod.ts", "lib/gallery/mod.ts", "lib/display/plot/mod.ts"];

/** What the command printed. It must succeed. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(command, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
    stdin: "null",
  }).output();
  const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  assert.ok(success, `${command} ${args.join(" ")} failed:\n${out}${err}`);
  return out;
}

export const deno = (cwd: string, ...args: string[]) => run(cwd, Deno.execPath(), ...args);

export async function inNewFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = await Deno.makeTempDir({ prefix: "polyarnoldi-" });
  try {
    return await work(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
