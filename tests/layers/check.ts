/** `deno task test:layers`: the rules, applied to our own `lib/`. */

import { crowdedFolders, cycles, misplacedImports, readTree, usesOfDeno } from "./rules.ts";

const tree = await readTree(new URL("../../lib/", import.meta.url));

const RULES = {
  "imports follow the order of the layers": misplacedImports,
  "no imports form a cycle": cycles,
  "the solver and the layers above it use no Deno global": usesOfDeno,
  "no folder is crowded": crowdedFolders,
};

for (const [name, rule] of Object.entries(RULES)) {
  Deno.test(name, () => {
    const faults = rule(tree);
    if (faults.length > 0) throw new Error(`\n${faults.join("\n")}`);
  });
}
