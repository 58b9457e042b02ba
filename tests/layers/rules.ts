/** The rules that keep `lib/` in layers. Each gives its faults as sentences. */

import { dirname, join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** A file may import from its own row and from those above. A name is a file or a folder. */
const LAYERS = [
  ["errors.ts", "deps.ts", "steps.ts"],
  ["dense"],
  ["space"],
  ["space/wasm"],
  ["space/mpi"],
  ["operators"],
  ["factor"],
  ["krylov"],
  ["polynomial"],
  ["problem"],
  ["transform"],
  ["certify"],
  ["strategy"],
  ["solver"],
  ["gallery"],
  ["io"],
  ["theory"],
  ["display"],
  ["cli", "mpi"],
];

/** Down to here the code computes, and needs nothing of its host. */
const LAST_PORTABLE = "solver";
/** AssemblyScript, which Deno neither loads nor can parse. */
const FOREIGN = /(^|\/)assembly\//;
/** More than this is no longer taken in at a glance. */
const MOST_FILES = 16;

/** The files of a `lib/`, by their paths within it, and the local files that each imports. */
export interface Tree {
  root: string;
  files: string[];
  imports: Map<string, string[]>;
}

interface Module {
  specifier: string;
  error?: string;
  dependencies?: { code?: { specifier?: string }; type?: { specifier?: string } }[];
}

const filesIn = (root: string, folder = ""): string[] =>
  [...Deno.readDirSync(join(root, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(root, `${folder}${name}/`) : [folder + name]
  ).sort();

/** Deno's own graph, which has imports of types, re-exports and `import()` too. */
async function modulesOf(paths: string[]): Promise<Module[]> {
  const entry = await Deno.makeTempFile({ suffix: ".ts" });
  try {
    const lines = paths.map((path) => `import ${JSON.stringify(pathToFileURL(path))};\n`);
    await Deno.writeTextFile(entry, lines.join(""));
    const args = ["info", "--json", "--no-config", "--no-npm", "--no-remote", entry];
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    if (!success) throw new Error(new TextDecoder().decode(stderr));
    return JSON.parse(new TextDecoder().decode(stdout)).modules;
  } finally {
    await Deno.remove(entry);
  }
}

export async function readTree(folder: string | URL): Promise<Tree> {
  const root = await Deno.realPath(folder), files = filesIn(root);
  const sources = files.filter((file) => /\.[jt]s$/.test(file) && !FOREIGN.test(file));
  const isLocal = (url?: string): url is string => url?.startsWith("file:") ?? false;
  const pathOf = (url: string) => relative(root, fileURLToPath(url)).replaceAll("\\", "/");
  const imports = new Map<string, string[]>();
  for (const module of await modulesOf(sources.map((file) => join(root, file)))) {
    if (!isLocal(module.specifier)) continue;
    if (module.error) throw new Error(module.error);
    const file = pathOf(module.specifier);
    const urls = (module.dependencies ?? []).flatMap((d) => [d.code?.specifier, d.type?.specifier]);
    if (sources.includes(file)) imports.set(file, [...new Set(urls.filter(isLocal).map(pathOf))]);
  }
  return { root, files, imports };
}

/** The row of the innermost layer that holds the file, or −1. */
const rowOf = (file: string): number =>
  LAYERS.findLastIndex((row) => row.some((name) => file === name || file.startsWith(`${name}/`)));

export function misplacedImports({ imports }: Tree): string[] {
  return [...imports].flatMap(([file, targets]) =>
    rowOf(file) < 0
      ? [`${file} is in no layer`]
      : targets.filter((target) => rowOf(target) < 0 || rowOf(target) > rowOf(file))
        .map((target) => `${file} may not import ${target}`)
  );
}

/** One cycle for each import that closes one in a depth-first search. */
export function cycles({ imports }: Tree): string[] {
  const found: string[] = [], done = new Set<string>();
  const visit = (file: string, path: string[]): void => {
    if (path.includes(file)) found.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (!done.has(file)) {
      for (const target of imports.get(file) ?? []) visit(target, [...path, file]);
      done.add(file);
    }
  };
  for (const file of imports.keys()) visit(file, []);
  return found;
}

/** On the syntax tree, so that comments and messages may speak of Deno. */
const MENTIONS: Deno.lint.Plugin = {
  name: "layers",
  rules: {
    deno: {
      create: (context) => ({
        "Identifier[name='Deno'], Literal[value='Deno']": (node: Deno.lint.Node) =>
          context.report({ node, message: "Deno" }),
      }),
    },
  },
};

/** Runs only under `deno test`, which lends its parser. */
export function usesOfDeno({ root, imports }: Tree): string[] {
  const imported = new Set([...imports.values()].flat());
  // The MPI back end loads a native library. A build script is one that nothing imports.
  const isExempt = (file: string) =>
    file.startsWith("space/mpi/") || (file.endsWith("/build.ts") && !imported.has(file));
  return [...imports.keys()]
    .filter((file) => rowOf(file) <= rowOf(LAST_PORTABLE) && !isExempt(file))
    .filter((file) =>
      Deno.lint.runPlugin(MENTIONS, file, Deno.readTextFileSync(join(root, file))).length > 0
    )
    .map((file) => `${file} uses the Deno global`);
}

export function crowdedFolders({ files }: Tree): string[] {
  return [...Map.groupBy(files, (file) => dirname(file))]
    .filter(([, list]) => list.length > MOST_FILES)
    .map(([folder, list]) => `${folder}/ holds ${list.length} files, and may hold ${MOST_FILES}`);
}
