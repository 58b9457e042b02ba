/**
 * A program written against release a353fa3, which uses all that it offers. `deno task test:release`
 * type-checks and runs it. It asserts only what users could rely on, so if it fails, mend the
 * library: the program must go on passing against the release itself, which this checks.
 *
 * ```sh
 * old=$(mktemp -d) && git archive a353fa3 | tar -x -C "$old" && cp -r tests/release "$old/tests"
 * (cd "$old" && deno test -A tests/release/program.ts)
 * ```
 */

import "./types.ts";
import "./operators.ts";
import "./solver.ts";
import "./tutorial.ts";
import "./files.ts";
import "./command.ts";
