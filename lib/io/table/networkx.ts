/** NetworkX's `write_edgelist` ends each line with the edge's attributes: `0 1 {'weight': 2.5}`. */
import { quote } from "../../errors.ts";

const ATTRIBUTES = /([ \t,;|])\{(?=['}]).*\}[ \t]*$/gm;
/** NumPy 2 prints its scalars as np.float64(2.5). */
const WEIGHT = /[{ ]'weight': (?:np\.\w+\()?([^,)}]*)/i;
const OTHER_NUMBER = /[{ ]'(?!weight')([^']*)': (?:np\.\w+\()?-?\d/i;

/** The text with each dictionary replaced by its weight; undefined unless it has them. */
export function takeAttributes(text: string): { text: string; warnings: string[] } | undefined {
  if (!/\}[^\p{L}\d]*$/u.test(text.slice(-1000))) return;
  const weighted = WEIGHT.test(text), other = OTHER_NUMBER.exec(text)?.[1];
  let found = false;
  const plain = text.replace(ATTRIBUTES, (attributes, delimiter) => {
    found = true;
    // As in NetworkX, an edge with no weight has the weight 1.
    return weighted ? delimiter + (WEIGHT.exec(attributes)?.[1] ?? 1) : "";
  });
  const warning = `the edges' attribute ${quote(other)} is not used; only "weight" is`;
  return found ? { text: plain, warnings: other === undefined ? [] : [warning] } : undefined;
}
