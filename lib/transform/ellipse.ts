/**
 * A polynomial for the left or right end of a tall spectrum, as a damped oscillation has. GMRES
 * would spend its degree on the far tips. Chebyshev's polynomial of an upright ellipse instead falls
 * off with the real part, nearly as exp(tz) does (Manteuffel, 1977; Saad, 1984).
 */

import { type Complex, complex } from "../dense/complex.ts";
import { lejaOrder } from "../polynomial/leja.ts";
import { type Factor, Polynomial } from "../polynomial/polynomial.ts";

/** A spectrum is tall when its height is this many times its width. */
const TALL = 3;
/** The half-axes, over the half-width and the half-height: enough to take in the far corners. */
const ROOM = { across: 1.3, along: 1.4 };
/** π falls by e to this power from the vertex to the centre. */
const FALL = 3;

export interface Ellipse {
  /** The vertex at the wanted end. */
  vertex: Complex;
  /** From there to the centre, along the real line. */
  across: number;
  /** Half the height. */
  along: number;
  degree: number;
}

/** An ellipse round these Ritz values, with its vertex on the given side; null unless they are tall. */
export function ellipseRound(ritz: readonly Complex[], side: number): Ellipse | null {
  const [xs, ys] = [ritz.map(({ re }) => side * re), ritz.map(({ im }) => im)];
  const [front, top, bottom] = [Math.max(...xs), Math.max(...ys), Math.min(...ys)];
  // Ritz values find the tips of a tall spectrum, but keep to the middle of its width.
  const half = 2 * (front - xs.reduce((a, b) => a + b, 0) / xs.length);
  if (!(half > 0 && top - bottom > TALL * half)) return null;
  const [across, along] = [ROOM.across * half, ROOM.along * (top - bottom) / 2];
  const vertex = complex(side * (front + half / 2), (top + bottom) / 2);
  return {
    vertex,
    across: -side * across,
    along,
    degree: 2 * Math.ceil(FALL * along / across / 2),
  };
}

/** In a real space the roots come in pairs, and the degree is even. */
export function ellipsePolynomial(
  { vertex, across, along, degree }: Ellipse,
  isReal: boolean,
): Polynomial {
  const focus = Math.sqrt(along ** 2 - across ** 2);
  const factors = Array.from(
    { length: isReal ? Math.ceil(degree / 2) : degree },
    (_, i): Factor => ({
      root: complex(across, focus * Math.cos(Math.PI * (i + 0.5) / degree)),
      size: isReal ? 2 : 1,
      added: false,
    }),
  );
  const note = "The spectrum is tall, so the polynomial is Chebyshev's for an ellipse round it.";
  return new Polynomial(lejaOrder(factors), isReal ? complex(vertex.re) : vertex, [note]);
}
