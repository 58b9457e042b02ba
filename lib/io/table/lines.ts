/** CSV, TSV or plain text as lines of cells, with its comments set apart. */
import { InputError } from "../../errors.ts";
import { csvLibrary } from "../libraries.ts";
import { failAt } from "../text/scanner.ts";
import { decode } from "../text/text.ts";
import { takeAttributes } from "./networkx.ts";

/** A table is read as one string, which can be only a little longer. */
const MAX_TABLE_BYTES = 500_000_000;

/** A spreadsheet's #N/A, #REF! or ### is a cell gone wrong, and no comment. */
const HASH = String.raw`#(?!N\/A|[A-Z/0]+[!?])`;
/** Excel's hint sep=; counts as a comment. */
const COMMENT = new RegExp(String.raw`^[ \t]*(${HASH}|%|!|\/\/|\*\*|"?sep=).*`, "gm");
/** A comment that follows a number. "50 %" is none. */
const NOTE = new RegExp(
  String.raw`(?<=[\d.)}ij]"?[ \t,;|]{0,80})(?:(?!#{3,}([,;|\t]|$))${HASH}|` +
    String.raw`(?<=[ \t,;|])(?:%(?= *[^\s,;|"])|!|\/\/)).*`,
  "gm",
);
/** Stands in for a comment, so that lines keep their numbers. */
const MARK = "\x01";
/** This many lines of words below the numbers are looked past for the delimiter. */
const FOOTER_LINES = 8;

/** A line that is not blank. A comment has no cells. */
export interface Line {
  number: number;
  cells: string[];
  comment?: string;
}

export interface Lines {
  delimiter: string;
  /** The start of the text, for an error message. */
  start: string;
  /** The words of a line near the end, which is surely no title. */
  last: string[];
  /** Whether the lines ended in NetworkX's dictionaries. */
  networkx: boolean;
  warnings: string[];
  forEach(visit: (line: Line) => void): void;
}

export async function openLines(bytes: Uint8Array): Promise<Lines> {
  if (bytes.length > MAX_TABLE_BYTES) {
    throw new InputError(`a table's limit is ${MAX_TABLE_BYTES} bytes; use Matrix Market or .npz`);
  }
  const whole = decode(bytes).replace(/\r\n?/g, "\n"), comments: string[] = [];
  if (whole.trim() === "") throw new InputError("it is empty");
  const bare = withoutNotes(whole.replace(COMMENT, (comment) => (comments.push(comment), MARK)));
  const graph = takeAttributes(bare);
  let text = graph?.text ?? bare;
  const last = lastRow(text), delimiter = findDelimiter(last, text);
  if (delimiter === " ") text = text.replace(/[ \t]{2,}|\t/g, " ").replace(/^ | $/gm, "");

  const csv = await csvLibrary(), quoted = text.includes('"');
  const forEach = (visit: (line: Line) => void) => {
    let number = 1, seen = 0;
    csv.parse(text, {
      delimiter,
      newline: "\n",
      step({ data, errors }) {
        if (errors.length > 0) {
          failAt(number, "a quotation mark is not closed at the end of a cell");
        }
        const cells = data.map(unwrap), line = number++;
        if (quoted) { for (const cell of data) number += breaksIn(cell, line); }
        while (cells.at(-1) === "") cells.pop();
        if (cells.length === 1 && cells[0] === MARK) {
          visit({ number: line, cells: [], comment: comments[seen++] ?? "" });
        } else if (cells.length > 0) visit({ number: line, cells });
      },
    });
  };
  return {
    delimiter,
    start: whole.trimStart().slice(0, 60).trimEnd(),
    last: last.split(delimiter === " " ? /\s+/ : delimiter).map(unwrap),
    networkx: graph !== undefined,
    warnings: graph?.warnings ?? [],
    forEach,
  };
}

function withoutNotes(text: string): string {
  if (!["#", "%", "!", "//"].some((mark) => text.includes(mark))) return text;
  return text.replace(/^.*(?:[#%!]|\/\/).*/gm, (line) => {
    const at = line.search(NOTE), before = line.slice(0, at);
    const quoted = before.split('"').length % 2 === 0;
    return at < 0 || quoted ? line : before;
  });
}

/** A quotation mark after a blank is plain text to the parser. */
function unwrap(cell: string): string {
  const text = cell.trim();
  return text[0] === '"' && text.length > 1 && text.endsWith('"') ? text.slice(1, -1) : text;
}

/** A heading may run over several lines, but rows in a cell come from stray quotation marks. */
function breaksIn(cell: string, line: number): number {
  if (!cell.includes("\n")) return 0;
  if (/\n[ \t]*[+-]?[\d.]+[ \t,;|]+[+-]?[\d.]/.test(cell)) {
    failAt(line, "a quotation mark opens a cell that takes in rows of numbers");
  }
  return cell.split("\n").length - 1;
}

/** The last line with two numbers side by side, or failing that with a digit, or with anything. */
function lastRow(text: string): string {
  const tail: string[] = [];
  for (let end = text.length; end > 0 && tail.length < FOOTER_LINES;) {
    const start = text.lastIndexOf("\n", end - 1) + 1, line = text.slice(start, end).trim();
    if (/[^\s,;|]/.test(line) && line !== MARK) tail.push(line);
    end = start - 1;
  }
  const numeric = (line: string) =>
    /\d/.test(line) && (!/[a-z]{3}/i.test(line) || /\d"?[ \t,;|]+"?[+-]?\.?\d/.test(line));
  return tail.find(numeric) ?? tail.find((line) => /\d/.test(line)) ?? tail[0] ?? "";
}

/** Judged by a line near the end, since a title or a header may hold anything. */
function findDelimiter(line: string, text: string): string {
  const bare = line.replace(/"[^"]*"/g, "0").trim();
  for (const delimiter of [";", "|"]) if (bare.includes(delimiter)) return delimiter;
  // In "1,5 2,5" the blank parts the numbers, and the commas are decimal marks.
  const blanksPart = /\d[ \t]+[+-]?\d/.test(bare) &&
    !/,\S*,|,[ \t]|,.*\.|\..*,/.test(bare.slice(-500));
  if (bare.includes(",") && !blanksPart) return ",";
  if (!bare.includes("\t")) return " ";
  // Tabs that line up columns count as blanks. A title's blanks say nothing.
  const aligned = /^(?=.*\t|[^a-z\n]*$|[ \d.e+-]*$).*[\d.]( +|\t\t+)[+-]?[\d.]/im;
  return /[\d.]( +|\t\t+)[+-]?[\d.]/.test(text) && aligned.test(text) ? " " : "\t";
}
