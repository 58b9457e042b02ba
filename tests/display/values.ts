/** One value of each kind that has a view, and what the tests need to look inside the output. */

import * as pa from "../../mod.ts";
import { htmlPage } from "../../lib/display/page.ts";
import { figuresIn } from "../notebooks/check.ts";

export const A = pa.gallery.laplacian(16);
export const p = pa.gmresPolynomial(A, { degree: 6 });
export const P = pa.polyPreconditioned(A, p);
export const result = await pa.eigs(A, { nev: 4, degree: 6 });

export const figuresOf = async (value: unknown) => figuresIn(await htmlPage(value));

/** The words of a drawing, one for each <text>. */
export const wordsOf = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text);

/** The points of a drawing's markers of one colour, without those in its legend. */
export function markersOf(svg: string, colour: string) {
  const [, drawing] = svg.split("<svg").slice(1);
  const group = new RegExp(`<g [^>]*(?:fill|stroke)='${colour}'[^>]*>(.*?)</g>`, "g");
  const place =
    /<circle (?=[^>]*cx='(?<x>[^']*)')(?=[^>]*cy='(?<y>[^']*)')|translate\((?<u>[^,]*),(?<v>[^)]*)\)/g;
  return [...drawing.matchAll(group)].flatMap(([, inside]) => [...inside.matchAll(place)])
    .map(({ groups }) => ({ x: +(groups!.x ?? groups!.u), y: +(groups!.y ?? groups!.v) }));
}
