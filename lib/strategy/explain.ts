/** A move as a sentence, written from its evidence. */

import type { Trouble } from "../certify/status.ts";
import type { Action, Evidence, Move } from "./plan.ts";

const short = (x: number): string => x < 1e4 ? String(+x.toPrecision(2)) : x.toExponential(1);

const TROUBLES: Record<Trouble, [polynomial: string, shift: string]> = {
  mixed: [
    "The polynomial mixed wanted eigenvalues with others",
    "Too many Ritz values crowded the wanted region",
  ],
  noisy: [
    "Rounding errors held the residuals up",
    "Rounding errors in the solves held the residuals up",
  ],
  swamped: [
    "The polynomial was so large on part of the spectrum that rounding hid the rest",
    "An eigenvalue was so near the shift that rounding hid the rest",
  ],
  slow: ["The polynomial was too slow to finish", "Shift-invert was too slow to finish"],
  doubtful: ["The values were ill conditioned", "The values were ill conditioned"],
};

const ACTIONS: Record<Action, string> = {
  begin: "",
  damp: "it was damped",
  halve: "the degree was halved",
  raise: "the degree was raised",
  recentre: "the polynomial was made 1 just beyond the most wanted eigenvalue",
  redraw: "GMRES began again from a random vector",
  enclose: "a polynomial was made small on the rest of it",
  widen: "its ellipse was made larger",
  fence: "the polynomial left out the outliers that were locked",
  renew: "Arnoldi began afresh",
  grow: "the subspace was doubled",
  turnHarmonic: "restarts became harmonic, as the wanted values lay inside the spectrum",
  factorize: "the matrix was factorized for shift-invert",
  reshift: "the shift was moved",
  resume: "the polynomial went on",
};

function cause(evidence: Evidence): string {
  switch (evidence.kind) {
    case "asked":
      return "This degree was asked for";
    case "scouting":
      return "Plain Arnoldi comes first, to find the wanted end of the spectrum";
    case "scouted":
      return "Plain Arnoldi had found the wanted end of the spectrum";
    case "forced":
      return "A factorization was asked for";
    case "counted":
      return "The eigenvalues in this slice had been counted by inertia";
    case "uninvertible":
      return "No polynomial of a low degree gives the inverse of B";
    case "band":
      return "The polynomial passes this interval, and damps the rest of the spectrum";
    case "unfit":
      return "The factors would not fit in memory";
    case "crowded":
      return "Too many Ritz values crowded the wanted region";
    case "survey": {
      const { isEnough, steps, surplus } = evidence.survey;
      return isEnough
        ? "GMRES ran until its residual showed that few eigenvalues were left near the target"
        : `GMRES stopped after ${steps} steps, when its residual showed about ${short(surplus)} ` +
          "times as many eigenvalues near the target as Arnoldi keeps";
    }
    case "trouble":
      return TROUBLES[evidence.trouble][+evidence.underShift];
    case "slow":
      return "Convergence was slow" +
        (evidence.cyclesToGo < Infinity
          ? `, with about ${short(evidence.cyclesToGo)} cycles to go`
          : "");
    case "deep":
      return `The polynomial left the wanted values next to nothing, ${
        short(Math.exp(-evidence.depth))
      }`;
    case "huddled":
      return "The wanted values lay close together, and far from the point that was magnified";
    case "tall":
      return "The wanted region reached far from the shift";
    case "lacking":
      return "A count by inertia showed that eigenvalues were missing";
    case "cheaper": {
      const { polynomial, factorization } = evidence.forecasts;
      return `The polynomial was forecast to cost ${short(polynomial)} vector operations, and a ` +
        `factorization ${short(factorization)}`;
    }
  }
}

export function explain({ actions, because, plan }: Move): string {
  const done = actions.map((action) => ACTIONS[action]).filter(Boolean).join(" and ");
  const where = actions.includes("recentre") && plan.design.mirrored ? ", at both ends" : "";
  return `${cause(because)}${done && `, so ${done}${where}`}.`;
}
