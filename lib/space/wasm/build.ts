// Compiles each assembly/ into the binary.ts beside it. With --check it only fails if one is stale.
// deno-lint-ignore-file no-import-prefix

import { fileURLToPath } from "node:url";
import asc from "npm:assemblyscript@0.28.20/asc";

const FLAGS = "-O3 --noAssert --runtime stub --enable simd,relaxed-simd --disableWarning 112";
/** For a module that works in a memory which it is given, and which threads share. */
const SHARED =
  "--enable threads --importMemory --sharedMemory --initialMemory 65536 --maximumMemory 65536";

/** The folders of the modules, from the project's root, and their own flags. */
const FOLDERS = {
  "lib/dense/wasm/": "--use abort= --disableWarning 201",
  "lib/space/wasm/": SHARED,
  "lib/factor/wasm/": SHARED,
};
/** An import's name, its kind, and the flags of a shared memory: its least size comes next. */
const IMPORT = "memory\x02\x03";

async function compile(folder: URL, flags: string): Promise<Uint8Array> {
  let binary = new Uint8Array();
  const baseDir = fileURLToPath(folder);
  const { error, stderr } = await asc.main(
    [
      "assembly/index.ts",
      "--baseDir",
      baseDir,
      "--outFile",
      "out.wasm",
      ...`${FLAGS} ${flags}`.split(" "),
    ],
    { writeFile: (_name, contents) => void (binary = new Uint8Array(contents as Uint8Array)) },
  );
  if (error) throw new Error(stderr.toString() || error.message);
  return binary;
}

function sourceOf(binary: Uint8Array): string {
  const bytes = Array.from(binary, (byte) => String.fromCharCode(byte)).join("");
  const base64 = btoa(bytes);
  const source = `// Generated from assembly/ by \`deno task kernels\`. Do not edit.

/** The WebAssembly module, in base64. */
export const BINARY: string = \`
${base64.match(/.{1,100}/g)!.join("\n")}
\`;
`;
  return !bytes.includes(IMPORT) ? source : `${source}
/** Where it gives the least number of pages in its memory, in three bytes. */
export const LEAST_PAGES_AT = ${bytes.indexOf(IMPORT) + IMPORT.length};
`;
}

for (const [name, flags] of Object.entries(FOLDERS)) {
  const folder = new URL(`../../../${name}`, import.meta.url);
  const source = sourceOf(await compile(folder, flags)), target = new URL("binary.ts", folder);
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, source);
  else if ((await Deno.readTextFile(target)).replaceAll("\r\n", "\n") !== source) {
    console.error(`${name}binary.ts differs from its source: run \`deno task kernels\``);
    Deno.exit(1);
  }
}
