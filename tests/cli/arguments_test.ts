import assert from "node:assert/strict";
import { parseArguments } from "../../lib/cli/arguments.ts";
import { flagOf, FLAGS, inFlags } from "../../lib/cli/flags.ts";
import { EIGS_KEYS } from "../../lib/solver/options.ts";
import { InputError } from "../../mod.ts";

const parse = (...args: string[]) =>
  parseArguments(args, ["problem", "solve", "read", "write", "general"]);

Deno.test("flags become the library's options", () => {
  const line = "--nev 15 A.mtx --degree=15x20 --max-dim 60 --no-verify --damping 2,-0.5 " +
    "--max-products 1e6 --base 0 --no-header --index --values v.csv --json -- --odd.mtx";
  assert.deepEqual(parse(...line.split(" ")), {
    files: ["A.mtx", "--odd.mtx"],
    problem: {},
    solve: {
      nev: 15,
      degree: [15, 20],
      maxDim: 60,
      verify: false,
      damping: { power: 2, alpha: -0.5 },
      maxProducts: 1e6,
    },
    read: { base: 0, header: false, index: true },
    write: { values: "v.csv" },
    general: { json: true },
  });
  assert.deepEqual(parse("--degree", "25", "--damping", "none").solve, {
    degree: 25,
    damping: false,
  });
});

Deno.test("an interval may have negative or infinite ends", () => {
  assert.deepEqual(parse("--interval", "-2,1e3", "--no-factorize").solve, {
    interval: [-2, 1000],
    factorize: false,
  });
  assert.deepEqual(parse("--interval", "[-inf, 0.5]").solve, { interval: [-Infinity, 0.5] });
});

Deno.test("targets may be negative or complex", () => {
  const cases: [string, unknown][] = [
    ["-2.5", -2.5],
    ["-.5e-3", -0.0005],
    ["1+2i", { re: 1, im: 2 }],
    ["-1e-3-2e+2j", { re: -0.001, im: -200 }],
    ["1e+2i", { re: 0, im: 100 }],
    ["12i", { re: 0, im: 12 }],
    ["-i", { re: 0, im: -1 }],
    ["(1+2j)", { re: 1, im: 2 }],
    ["3 - i", { re: 3, im: -1 }],
  ];
  for (const [text, target] of cases) assert.deepEqual(parse("--target", text).solve, { target });
});

Deno.test("a malformed flag is refused by name", () => {
  const cases: [string[], RegExp][] = [
    [["--nev", "many"], /--nev must be a number, but is "many"/],
    [["--nev", "0x10"], /--nev must be a number/],
    [["--nev"], /--nev needs a value/],
    [["--nev="], /--nev needs a value/],
    [["--member", "--json"], /--member needs a value/],
    [["--tol", "1,5"], /--tol must be a number/],
    [["--target", "1 2"], /--target must be a number such as/],
    [["--target", "1+2"], /--target must be a number such as/],
    [["--degree", "2x3x4"], /--degree must be auto/],
    [["--degree", "-3"], /--degree must be auto/],
    [["--damping", "1,"], /--damping must be auto/],
    [["--interval", "1"], /--interval must be two numbers/],
    [["--interval", "1,,2"], /--interval must be two numbers/],
    [["--json=false"], /--json takes no value/],
    [["--no-nev"], /unknown flag "--no-nev"/],
    [["--constructor"], /unknown flag "--constructor"/],
    [["--maxDim=60"], /unknown flag "--maxDim"; did you mean --max-dim\?/],
    [["-nev", "3"], /unknown flag "-nev"; did you mean --nev\?/],
  ];
  for (const [args, message] of cases) {
    assert.throws(() => parse(...args), (e) => e instanceof InputError && message.test(e.message));
  }
});

Deno.test("the library's messages name flags", () => {
  const cases = [
    ["maxDim must be a whole number", "--max-dim must be a whole number"],
    ["degree[1] must be a whole number", "--degree[1] must be a whole number"],
    ["x: set the option n to the matrix's order", "x: set --n to the matrix's order"],
    ["x; set the option header to true or false", "x; add --header or --no-header"],
    ['Try degree: "auto", or a larger maxDim.', 'Try --degree "auto", or a larger --max-dim.'],
    ["cannot read nev.mtx: no such file", "cannot read nev.mtx: no such file"],
  ];
  for (const [message, expected] of cases) assert.equal(inFlags(message), expected);
  assert.equal(
    inFlags('cannot read run tol (5).mtx: "a nev b"; set the option n', ["run tol (5).mtx", "x"]),
    'cannot read run tol (5).mtx: "a nev b"; set --n',
  );
});

Deno.test("every option that text can express has a flag, and the manual has every flag", () => {
  const missing = EIGS_KEYS.filter((key) => !(key in FLAGS.solve || key in FLAGS.problem));
  assert.deepEqual(missing.sort(), ["onCycle", "polynomialStart", "schur", "signal", "start"]);
  const manual = Deno.readTextFileSync(new URL("../../docs/cli.md", import.meta.url));
  for (const key of Object.values(FLAGS).flatMap(Object.keys)) {
    assert.match(manual, new RegExp(`\`${flagOf(key).replace("--", "--(no-)?")}[ \`]`));
  }
});
