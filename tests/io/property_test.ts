/** No table is misread in silence. The variable TABLES sets the number of trials. */
import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { quietly, read, rowsOf, seeded } from "./helpers.ts";
import { randomTable } from "./tables.ts";

/** A message must point to a line, or to the option that settles it. */
const CAUSE = /line \d+|set the option \w+/;

Deno.test("a random table reads back exactly, or gets a warning or an error", async () => {
  const random = seeded(11), trials = Number(Deno.env.get("TABLES") ?? 1500);
  let sound = 0, exact = 0, silent = 0;
  for (let trial = 0; trial < trials; trial++) {
    const { A, faulty, text } = randomTable(random);
    if (!faulty) sound++;
    const outcome = await quietly(() => read(text)).catch((error) => error);
    if (outcome instanceof Error) {
      assert.ok(outcome instanceof InputError, outcome);
      assert.match(outcome.message, CAUSE, text);
      continue;
    }
    const { warnings } = outcome.reading, right = `${rowsOf(outcome)}` === `${A}`;
    for (const warning of warnings) assert.match(warning, CAUSE, text);
    assert.ok(warnings.length > 0 || (right && !faulty), `misread in silence:\n${text}`);
    if (right && !faulty) exact++, silent += +(warnings.length === 0);
  }
  console.log(`of ${sound} sound tables, ${exact} read exactly, ${silent} with no warning`);
  assert.ok(exact >= 0.9 * sound, `only ${exact} of ${sound} read with no question`);
});
