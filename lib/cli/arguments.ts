/** A command's arguments as the library's options. */

import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { InputError, quote } from "../errors.ts";
import type { ReadOptions } from "../io/mod.ts";
import type { EigsOptions } from "../solver/options.ts";
import { flagOf, FLAGS, type Group } from "./flags.ts";
import type { Paths } from "./outputs.ts";

export interface Arguments {
  files: string[];
  problem: {
    B?: string;
    "B-variable"?: string;
    "B-member"?: string;
    laplacian?: boolean;
    normalized?: boolean;
  };
  solve: EigsOptions;
  read: ReadOptions;
  write: Paths;
  general: { json?: boolean; cwd?: string; help?: boolean };
}

/**
 * Only the flags of `groups` are known.
 * Of a flag that is given twice, the last counts, but each `--cwd` starts from the one before.
 */
export function parseArguments(args: string[], groups: readonly Group[]): Arguments {
  const known = groups.flatMap((group) =>
    Object.entries(FLAGS[group]).map(([key, flag]) => ({ ...flag, group, key, name: flagOf(key) }))
  );
  const options = Object.fromEntries(
    known.filter(({ value }) => value).map(({ name }) => [name.slice(2), { type: "string" }]),
  ) as Record<string, { type: "string" }>;
  // Strict parsing would refuse `--target -1`, so the checks are ours.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const given: Record<Group, Record<string, unknown>> = {
    problem: {},
    solve: {},
    read: {},
    write: {},
    general: {},
  };
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const typed = token.rawName === "-h" ? "--help" : token.rawName, text = token.value;
    const flag = known.find(({ name, value }) =>
      name === typed || (!value && name.replace("--", "--no-") === typed)
    );
    if (!flag) throw unknownFlag(args[token.index].split("=")[0], known.map(({ name }) => name));
    const { group, key, name, value } = flag;
    if (!value) {
      if (text !== undefined) {
        throw new InputError(`${typed} takes no value, but has ${quote(text)}`);
      }
      given[group][key] = typed === name;
    } else if (!text || (!token.inlineValue && text.startsWith("--"))) {
      throw new InputError(`${name} needs a value: ${flag.help}`);
    } else if (key === "cwd" && given.general.cwd !== undefined) {
      // The task passes the folder in which the command was typed.
      given.general.cwd = resolve(given.general.cwd as string, text);
    } else given[group][key] = value.parse(text, name);
  }
  return { files: positionals, ...given } as Arguments;
}

function unknownFlag(typed: string, names: string[]): InputError {
  const letters = (name: string) => name.toLowerCase().replace(/[-_]/g, "");
  const meant = names.find((name) => letters(name) === letters(typed));
  const hint = meant ? `did you mean ${meant}?` : "--help lists the flags";
  return new InputError(`unknown flag ${quote(typed)}; ${hint}`);
}
