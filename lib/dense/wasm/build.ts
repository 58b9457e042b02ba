// Compiles assembly/ into binary.ts. With --check it only fails if binary.ts is out of date.

import { compile, publish } from "./compile.ts";

await publish(import.meta.url, await compile(import.meta.url, "--use abort= --disableWarning 201"));
