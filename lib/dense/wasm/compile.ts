/** What the `build.ts` of each WebAssembly module shares. */
// deno-lint-ignore-file no-import-prefix

import { fileURLToPath } from "node:url";
import asc from "npm:assemblyscript@0.28.20/asc";

const FLAGS = "-O3 --noAssert --runtime stub --enable simd,relaxed-simd --disableWarning 112";

/** Compiles the assembly/index.ts that lies beside `script`, to a string of bytes. */
export async function compile(script: string, flags: string): Promise<string> {
  let binary = new Uint8Array();
  const baseDir = fileURLToPath(new URL(".", script));
  const options = `--outFile out.wasm ${FLAGS} ${flags}`.trim().split(" ");
  const { error, stderr } = await asc.main(
    ["assembly/index.ts", "--baseDir", baseDir, ...options],
    { writeFile: (_name, contents) => void (binary = new Uint8Array(contents as Uint8Array)) },
  );
  if (error) throw new Error(stderr.toString() || error.message);
  return Array.from(binary, (byte) => String.fromCharCode(byte)).join("");
}

/**
 * Writes the binary.ts beside `script`, ending with the source text `more`. With --check it only
 * fails if that file is out of date.
 */
export async function publish(script: string, bytes: string, more = ""): Promise<void> {
  const source = `// Generated from assembly/ by \`deno task kernels\`. Do not edit.

/** The WebAssembly module, in base64. */
export const BINARY: string = \`
${btoa(bytes).match(/.{1,100}/g)!.join("\n")}
\`;
${more}`;
  const target = new URL("binary.ts", script);
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, source);
  else if ((await Deno.readTextFile(target)).replaceAll("\r\n", "\n") !== source) {
    console.error(`${fileURLToPath(target)} differs from its source: run \`deno task kernels\``);
    Deno.exit(1);
  }
}
