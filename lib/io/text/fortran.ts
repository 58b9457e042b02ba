/** Fortran's formats, such as (16I5) or (1P,5(1X,E15.8)): where each line has its fields. */

export interface Field {
  start: number;
  width: number;
  decimals: number;
  /** A number with no exponent is divided by ten to this power. */
  scale: number;
}

/** The fields of the first line, and those of each later one. */
export type Format = [first: Field[], later: Field[]];

type Item =
  | { scale: number }
  | { skip: number }
  | { repeat: number; width: number; decimals: number }
  | { repeat: number; group: Item[] };

const TOKEN =
  /([+-]?\d+)P|(\d*)X|(\d*)(?:[IFDG]|E[SN]?)(\d+)(?:\.(\d+))?(?:E\d(?![\d.]))?|(\d*)\(|[,)]/iy;
/** A header gives a format 20 characters. Many more would only be a way to exhaust the stack. */
const LONGEST = 200;

/** The formats on a line: each is a pair of parentheses, with any others within. */
export function findFormats(line: string): string[] {
  const formats = [];
  for (let at = 0, start = 0, depth = 0; at < line.length; at++) {
    if (line[at] === "(" && depth++ === 0) start = at;
    if (line[at] === ")" && depth > 0 && --depth === 0) formats.push(line.slice(start, at + 1));
  }
  return formats;
}

/** Undefined unless `text` is a format for numbers. No line gets more than `most` fields. */
export function parseFormat(text: string, most: number): Format | undefined {
  if (text.length > LONGEST) return;
  TOKEN.lastIndex = 1;
  const items = parseGroup(text.replace(/\s/g, ""));
  if (!items) return;
  let scale = 0;
  const line = (list: Item[]): Field[] => {
    const fields: Field[] = [];
    let start = 0;
    const walk = (item: Item): void => {
      if ("scale" in item) scale = item.scale;
      else if ("skip" in item) start += item.skip;
      else {
        for (let k = 0; k < item.repeat && fields.length < most; k++) {
          if ("group" in item) item.group.forEach(walk);
          else {
            fields.push({ start, width: item.width, decimals: item.decimals, scale });
            start += item.width;
          }
        }
      }
    };
    list.forEach(walk);
    return fields;
  };
  // When a format runs out, Fortran takes a new line and goes back to the last outermost group.
  const reversion = Math.max(items.findLastIndex((item) => "group" in item), 0);
  return [line(items), line(items.slice(reversion))];
}

/** The items from `TOKEN`'s cursor to the closing parenthesis, if one of them reads a number. */
function parseGroup(text: string): Item[] | undefined {
  const items: Item[] = [];
  for (let match; (match = TOKEN.exec(text));) {
    const [token, scale, skip, repeat, width, decimals, groups] = match;
    if (token === ")") return items.some((item) => "repeat" in item) ? items : undefined;
    if (scale) items.push({ scale: Number(scale) });
    else if (skip !== undefined) items.push({ skip: Number(skip || 1) });
    else if (width) {
      if (Number(width) === 0) return;
      items.push({ repeat: Number(repeat) || 1, width: +width, decimals: Number(decimals ?? 0) });
    } else if (groups !== undefined) {
      const group = parseGroup(text);
      if (!group) return;
      items.push({ repeat: Number(groups) || 1, group });
    }
  }
}
