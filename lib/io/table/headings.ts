/** What the words above a table say of its columns. */
import type { Role } from "../options.ts";
import { looksNumeric } from "./cells.ts";
import type { Line } from "./lines.ts";

const WORDS: [Role, RegExp][] = [
  ["row", /^(i|ii|r|i?rows?|irn|from|source|src)$/],
  ["column", /^(j|jj|c|[ij]?col(umn)?s?|jcn|to|target|tgt|dst|dest(ination)?)$/],
  ["imag", /^im(v|val|value|part)?$|imag/],
  ["value", /^(v|w|val(ue)?s?|data|weights?|entry|coef(f|ficient)?|re|real(part|value)?|[akm]ij)$/],
  ["skip", /^(notes?|comments?|remarks?|description)$/],
];
/** What may follow a name without changing its sense, as in row_index or FromNodeId. */
const FILLER = /(node|vertex)?(idx|ind|index|indices|id|no|nr|num|number)?$/;
const UNITS = /\([^)]*\)|\[[^\]]*\]/g;
/** A heading in a comment is among this many next to the numbers, unless we know all its names. */
const NEAR_COMMENTS = 3;
/** Words of a title that no column is called. */
const PROSE = /^(\d.*|the|of|by|and|for|in|with|matrix)$/i;
const GRAPH_WORD = /^(from|source|src|node|vertex)/i;

/** A line that names the columns. A role is undefined where the name is not one that we know. */
export interface Heading {
  line: number;
  names: string[];
  roles: (Role | undefined)[];
  /** Whether it may well be just a remark that has as many words as the table has columns. */
  faint?: boolean;
}

export function roleOf(name: string): Role | undefined {
  const word = name.slice(0, 100).toLowerCase().replace(UNITS, "").replace(/[^\p{L}\d]/gu, "");
  const [role] =
    WORDS.find(([, words]) => words.test(word) || words.test(word.replace(FILLER, ""))) ??
      [];
  return role;
}

function toHeading(line: number, names: string[]): Heading {
  // Only "skip" may come twice.
  const roles = names.map(roleOf)
    .map((role, j, all) => role === "skip" || all.indexOf(role) === j ? role : undefined);
  return { line, names, roles };
}

export function namesIndices({ roles }: Pick<Heading, "roles">): boolean {
  return roles.includes("row") && roles.includes("column");
}

/** Whether no column from `left` is left over: one may bear any name, and be the value. */
export function namesAll(heading: Heading, left: number): boolean {
  const roles = heading.roles.slice(left), unknown = roles.filter((role) => !role).length;
  return namesIndices(heading) && unknown <= (roles.includes("value") ? 0 : 1);
}

export function namesNodes({ names }: Heading): boolean {
  return names.some((name) => GRAPH_WORD.test(name));
}

/** Such as a b c or V1 V2 V3, which only count the columns; or u v weight, or node1 node2 cost. */
export function isPositional([first, second]: string[]): boolean {
  const stem = (name: string) => name.slice(0, -1);
  const step = second.charCodeAt(second.length - 1) - first.charCodeAt(first.length - 1);
  return stem(first) === stem(second) && (step === 1 || step === 0);
}

/** The words of a line, whatever parts them. */
export function wordsOf({ cells, comment }: Line): string[] {
  const text = comment?.replace(/^[\s#%!/*]+/, "") ?? cells.join(" ");
  return text.slice(0, 1000).replaceAll('"', "").match(/(\([^()]*\)|[^\s,;|])+/g) ?? [];
}

/**
 * The lowest of the lines `above` that names the row and the column among `width` columns, or
 * else the one that seems meant to. A name may be missing above the first `left` columns.
 */
export function findHeading(
  above: Line[],
  width: number,
  left: number,
  delimiter: string,
): Heading | undefined {
  const title = above.findLast(({ cells }) => !cells.every(looksNumeric));
  const remarks = above.filter(({ comment }) => comment !== undefined).slice(-NEAR_COMMENTS);
  let obscure: Heading | undefined;
  for (const line of above.slice(-100).reverse()) {
    const words = wordsOf(line), isCells = line.comment === undefined && delimiter !== " ";
    // "rows cols nnz" heads a size line.
    if (words.some((word) => /^(nnz|nz|non-?zeros|entries)$/i.test(word))) continue;
    const prose = !isCells && words.some((word) => PROSE.test(word));
    const exact = !prose && (isCells || line === title || remarks.includes(line));
    for (const names of [exact && (line.comment ? words : line.cells), knownRun(words)]) {
      if (!names || (names.length !== width && names.length !== width - left)) continue;
      const heading = toHeading(line.number, names.length < width ? ["", ...names] : names);
      if (namesIndices(heading) && heading.roles.slice(0, left).every(isNoIndex)) return heading;
      if (!isCells && isSentence(names)) continue;
      const faint = line.comment === undefined
        ? names.filter((name) => name.includes(" ")).length > 1 && !heading.roles.some(Boolean)
        : !isMarked(line.comment, heading, delimiter);
      if (!obscure || (obscure.faint && !faint)) obscure = { ...heading, faint };
    }
  }
  return obscure;
}

const isNoIndex = (role: Role | undefined) => role !== "row" && role !== "column";

/** The names in such a line as "columns: col index, row index, value (N/m)". */
function knownRun(words: string[]): string[] | undefined {
  const names = words.join(" ").replace(/^.*[:=]/, "").replace(/[#%].*/, "").replace(UNITS, "")
    .split(" ").filter((word) => word.toLowerCase().replace(FILLER, "") !== "" && word !== "part");
  return names.every(roleOf) ? names : undefined;
}

/** Where blanks part the cells, a short title is as wide as the table. */
function isSentence(names: string[]): boolean {
  return names.some((name) => looksNumeric(name) || /^(from|to)$/.test(name)) ||
    /^\p{Lu}\p{Ll}+[,:]?( \p{Ll}{2,}[.,]?)+$/u.test(names.join(" ").trim());
}

/** Whether a comment shows itself a heading, by a name that we know or by its delimiters. */
function isMarked(comment: string, { names, roles }: Heading, delimiter: string): boolean {
  return (delimiter !== " " && comment.split(delimiter).length >= names.length) ||
    roles.some((role, j) => role && role !== "skip" && !/^data$/i.test(names[j]));
}
