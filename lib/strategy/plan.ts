/** What the strategy reads and writes: facts, measurements, plans and moves. All are plain values. */

import type { Trouble } from "../certify/status.ts";
import type { Complex } from "../dense/complex.ts";
import type { Recipe } from "../polynomial/gmres.ts";
import type { Bounds, Interval, Selection } from "../problem/selection.ts";
import type { Band } from "../transform/band.ts";
import type { Survey } from "../transform/design.ts";
import type { Ellipse } from "../transform/ellipse.ts";
import type { Fence } from "../transform/fence.ts";
import type { Shift } from "../transform/inverted.ts";
import type { Traits } from "../transform/traits.ts";
import type { Forecasts } from "./rate.ts";

/** The shape of an Arnoldi(m, k) run. */
export interface Shape {
  maxDim: number;
  keep: number;
  harmonic: boolean;
  /** Keep half of the vectors that are not locked, however few are still wanted. */
  thick: boolean;
}

/** What stays the same throughout a solve. */
export interface Facts {
  n: number;
  complex: boolean;
  hermitian: boolean;
  /** Whether there is a B, and so no bound on the spectrum that is worth starting from. */
  isPair: boolean;
  selection: Selection;
  /** What the solver may choose for itself. */
  free: { degree: boolean; damping: boolean; subspace: boolean; extraction: boolean };
  /** Whether it may overrule a polynomial, or must follow it as the paper does. */
  wary: boolean;
  stabilize: boolean;
  /** As the user gave them. In automatic mode their degrees are placeholders. */
  recipes: readonly Recipe[];
  shape: Shape;
  maxProducts: number;
  /** ‖A‖/‖B‖. */
  norm: number;
  /** The most vectors that memory holds. */
  capacity: number;
  /** Bounds on the spectrum, worked out only when a shift is needed. */
  bounds(): Bounds;
}

/** The polynomial, as it is to be built. Without recipes or a point it is plain Arnoldi. */
export interface Design {
  recipes: readonly Recipe[];
  /** Where the polynomial is 1; null until plain Arnoldi has found the wanted end. */
  point: Complex | null;
  /** Whether the degrees are yet to be chosen by a survey. */
  unsurveyed: boolean;
  /** Whether the outer polynomial may be Chebyshev's. */
  steep: boolean;
  /** Whether the inner one is z², for both ends of a real spectrum. */
  mirrored: boolean;
  /** Whether GMRES starts from the user's vectors. */
  ownStart: boolean;
  /** A degree that mixed the spectrum or was unstable is not tried again. */
  ceiling: number;
}

export interface Plan {
  shape: Shape;
  design: Design;
  /** Shift-invert here, in place of the polynomial. */
  shift: Shift | null;
  /** For a slice, in place of the design. */
  band: Band | null;
  /** For an end of a tall spectrum, in place of the design. */
  ellipse: Ellipse | null;
  /** For values that huddle behind locked outliers, in place of the design. */
  fence: Fence | null;
  /** The ways that are still open. */
  open: { polynomial: boolean; factorization: boolean };
  /** How often the point has moved, Arnoldi has begun afresh, and the shift has moved. */
  made: { moves: number; renewals: number; shifts: number };
}

/** What a run has shown. */
export interface Measurements extends Pick<Traits, "degrees" | "roots"> {
  /** How it failed; null if it is only being reviewed. */
  trouble: Trouble | null;
  isSearch: boolean;
  /** After each cycle in this shape, the digits still to be gained. */
  deficits: readonly number[];
  steps: number;
  /** Of one application of the operator, and the applications in a cycle. */
  cost: number;
  products: number;
  stepsPerCycle: number;
  /** What another factorization would cost, in cycles. */
  refactoring: number;
  /** The transform's centre. */
  centre: Complex;
  /** Whether π grows toward the wanted values. */
  outward: boolean;
  /** −log|π| at the first and the last of the values that matter. */
  depths: { first: number; last: number };
  /** Whether the wanted values lie well inside the spectrum of the operator. */
  isInterior: boolean;
  /** Whether the largest moduli are found on opposite sides of 0. */
  wantsBothEnds: boolean;
  /** The most wanted estimate, pushed outward by its uncertainty. */
  beyondBest: Complex | null;
  /** Estimates of the wanted values and the buffer, by the transform's rank, and their errors. */
  estimates: readonly { value: Complex; error: number; isLocked: boolean }[];
  /** Round the Ritz values of plain Arnoldi, if they are tall and an end is wanted. */
  ellipse: Ellipse | null;
  /** Set if the values still wanted lie to one side of the locked ones, on the real line. */
  fence: Fence | null;
  /** Whether A − σB is far more singular than a nearby eigenvalue could make it. */
  isSingular: boolean;
  /** Whether the run has locked anything. */
  hasLocked: boolean;
  /** Set where a factorization is forecast to be much the cheaper way. */
  forecasts: Forecasts | null;
}

/** Why a move is made. */
export type Evidence =
  | {
    kind:
      | "asked"
      | "scouting"
      | "forced"
      | "counted"
      | "uninvertible"
      | "band"
      | "unfit"
      | "crowded";
  }
  | { kind: "survey"; survey: Omit<Survey, "inner" | "outerDegree"> }
  | { kind: "trouble"; trouble: Trouble; underShift: boolean }
  | { kind: "slow"; cyclesToGo: number }
  | { kind: "deep"; depth: number }
  | { kind: "huddled" | "scouted" | "tall" }
  | { kind: "lacking"; interval: Interval }
  | { kind: "cheaper"; forecasts: Forecasts };

export type Action =
  | "begin"
  | "damp"
  | "halve"
  | "raise"
  | "recentre"
  | "redraw"
  | "enclose"
  | "widen"
  | "fence"
  | "renew"
  | "grow"
  | "turnHarmonic"
  | "factorize"
  | "reshift"
  | "resume";

export interface Move {
  actions: Action[];
  because: Evidence;
  plan: Plan;
}

/** Whether the run can go on after the move, with the vectors that it has. */
export const keepsRun = ({ actions, because }: Move): boolean =>
  because.kind === "slow" && actions.every((a) => a === "grow" || a === "turnHarmonic");

/** A move; or none is needed, none is left, or none could confirm values so ill conditioned. */
export type Word = Move | "go on" | "give up" | "doubtful";
