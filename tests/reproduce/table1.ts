import { convergenceRate, gallery, gmresPolynomial } from "../../mod.ts";

/** As printed: the degree (0 is plain Arnoldi), the ends of Ω_g and of Ω_b, ρ and ρ^(1/d). */
export const TABLE_1 = [
  [0, 0.0010, 0.0042, 0.0060, 2.0000, 0.9416, 0.9416],
  [1, 0.9973, 0.9993, -0.3055, 0.9961, 0.9416, 0.9416],
  [2, 0.9936, 0.9985, -0.0705, 0.9908, 0.9030, 0.9503],
  [3, 0.9840, 0.9962, -0.2018, 0.9772, 0.8589, 0.9506],
  [4, 0.9690, 0.9925, -0.4384, 0.9557, 0.8232, 0.9525],
  [5, 0.9529, 0.9886, -0.4155, 0.9329, 0.7845, 0.9526],
  [6, 0.9292, 0.9829, -0.4102, 0.8994, 0.7407, 0.9512],
  [7, 0.9063, 0.9772, -0.4036, 0.8673, 0.7057, 0.9514],
  [8, 0.8753, 0.9695, -0.3909, 0.8240, 0.6650, 0.9503],
  [16, 0.5563, 0.8830, -0.3501, 0.4002, 0.4134, 0.9463],
  [24, 0.1046, 0.7217, -0.3096, 0.2434, 1.0000, 1.0000],
];

/** Our figures for one row. The paper does not name its start vector; all ones gives its table. */
export function table1Row(degree: number): number[] {
  const A = gallery.clustered(), start = Array(A.n).fill(1);
  const polynomial = degree === 0 ? null : gmresPolynomial(A, { degree, start });
  const { wanted, unwanted, rho, rhoPerProduct } = convergenceRate(
    gallery.spectrum(A),
    { nev: 5, polynomial },
  );
  return [...wanted, ...unwanted, rho, rhoPerProduct];
}
