import { type Dense, zeros } from "../../lib/dense/matrix.ts";

export function identity(n: number, isComplex = false): Dense {
  const I = zeros(n, n, isComplex);
  for (let i = 0; i < n; i++) I.re.set(i, i, 1);
  return I;
}
