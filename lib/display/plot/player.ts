import type { Complex } from "../../dense/complex.ts";
import { InputError, integer, noSurplus, reject } from "../../errors.ts";
import type { DoublePolynomial, Polynomial } from "../../polynomial/polynomial.ts";
import { ArnoldiCycle, ArnoldiStep } from "../../solver/records.ts";
import type { Spectrum } from "../../theory/spectrum.ts";
import { extent, padded } from "../chart/axes.ts";
import { backdrop, rules, trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { BLUE, GREEN, INK, layersOf, type Panel, type Point } from "../chart/panel.ts";
import { Figure, Player } from "../figure.ts";
import { plotOptions } from "../options.ts";
import { STATES } from "../views/arnoldi.ts";
import { type AnyPolynomial, closeUpTitle, curvePanel, degreeWords } from "../views/curves.ts";
import { nearSpan, onCurve, pointOf, wholeSpan } from "../views/curves.ts";
import { groups, isReal, RANK } from "../views/values.ts";
import { isPolynomial, requireList, toEigenvalues } from "./inputs.ts";

/** One position of the slider. */
export type PlayerFrame = ArnoldiStep | Polynomial | DoublePolynomial | Figure;

/** Options of `plot.player`. */
export type PlayerOptions = PlotOptions & {
  /** Those of A, for the Ritz values to close on, or to be marked on each polynomial. */
  eigenvalues?: Spectrum;
  /** The frame, from 0, that is shown first, and alone where scripts are stripped. Default: last. */
  still?: number;
};

const MAX_FRAMES = 200, MAX_RULES = 150, GHOSTS = 3;

/** Gives the k-th panel of every frame the same axes, so that only the data moves. */
function steady(frames: Panel[][]): Panel[][] {
  const axes = frames[0].map((_, k) => {
    const panels = frames.map((frame) => frame[k]);
    const [x, y] = (["x", "y"] as const).map((name, c) => {
      const axis = panels[0][name];
      if (axis.domain) {
        return { ...axis, domain: extent(panels.flatMap((panel) => [...panel[name].domain!])) };
      }
      const values = panels.flatMap(layersOf).flatMap(({ points }) => points.map((p) => p[c]));
      if (axis.type !== "log") return { ...axis, domain: padded(extent(values)) };
      const [low, high] = padded(extent(values.map(Math.log10)));
      return { ...axis, domain: [10 ** low, 10 ** high] as const };
    });
    return { x, y };
  });
  return frames.map((frame) => frame.map((panel, k) => ({ ...panel, ...axes[k] })));
}

function stepName(step: ArnoldiStep): string {
  if (step instanceof ArnoldiCycle) return `cycle ${step.cycle}`;
  return `${step.cycle > 1 ? `cycle ${step.cycle}, ` : ""}dimension ${step.dimension}`;
}

function stepFrames(steps: ArnoldiStep[], names: string[], eigenvalues: Complex[]): Panel[][] {
  const sets = steps.map(({ ritz }) =>
    ritz.flatMap(({ estimate, state }) =>
      estimate ? [{ value: estimate, style: STATES[state] }] : []
    )
  );
  const real = sets.every(isReal) && isReal(eigenvalues.map((value) => ({ value })));
  const isCycles = steps.every((step) => step instanceof ArnoldiCycle);
  const isGrowing = steps.every(({ cycle }) => cycle === 1);
  const times = steps.map(({ cycle, dimension }, k) =>
    isCycles ? cycle : isGrowing ? dimension : k + 1
  );
  const place = (z: Complex, k: number): Point => real ? [z.re, times[k]] : pointOf(z);
  const known = { label: "eigenvalue", colour: GREEN };
  const goal = real && eigenvalues.length <= MAX_RULES
    ? rules("x", eigenvalues.map(({ re }) => re), { ...known, line: true, opacity: 0.25 })
    : trace(eigenvalues.map((z) => real ? [z.re, times.at(-1)! + 1] : pointOf(z)), {
      ...known,
      marker: "speck",
    });
  // With a spectrum to look at, the frame is its own, and far estimates may lie outside.
  const fit = eigenvalues.length > 0 ? backdrop : <T>(layer: T): T => layer;
  return steps.map((step, k) => {
    const past = real ? sets.slice(0, k) : [];
    const trail = past.flatMap((set, i) => set.map(({ value }) => place(value, i)));
    const errors = step.ritz.filter(({ state }) => state !== "discarded")
      .map(({ state, residual, arnoldiResidual }) => ({
        style: STATES[state],
        size: (isCycles ? residual : arnoldiResidual) || NaN,
      }));
    return [{
      title: `${step.transform === "none" ? "Ritz values" : "Estimates for A"}, ${names[k]}`,
      x: { label: real ? "λ" : "Re λ" },
      y: real
        ? {
          label: isCycles ? "cycle" : isGrowing ? "dimension" : "frame",
          type: "count",
          domain: [extent(times)[0] - 1, extent(times)[1] + 2],
        }
        : { label: "Im λ" },
      layers: [
        goal,
        fit(
          trace(trail, {
            label: "earlier",
            colour: INK,
            marker: "speck",
            width: 2.4,
          }),
        ),
        ...groups(sets[k], ({ value }) => place(value, k)).map(fit),
      ],
      options: { grid: !real },
    }, {
      title: isCycles ? "Residuals with A" : "Residuals, as Arnoldi estimates them",
      x: RANK,
      y: { label: "residual", type: "log" },
      layers: groups(errors, ({ size }, j) => [j + 1, size]),
    }];
  });
}

function polynomialFrames(
  all: AnyPolynomial[],
  names: string[],
  eigenvalues: Complex[],
): Panel[][] {
  const real = eigenvalues.filter(({ im }) => im === 0).map(({ re }) => re);
  const whole = extent([...real, ...all.flatMap(wholeSpan)]);
  // The close-up suits the polynomial of middling steepness.
  const spans = all.map(nearSpan).sort((a, b) => Math.abs(a[1] - a[0]) - Math.abs(b[1] - b[0]));
  const near = spans[Math.floor((spans.length - 1) / 3)];
  return all.map((p, k) => {
    const earlier = new Set(Array.from({ length: GHOSTS }, (_, g) => all[k >> (g + 1)]));
    const faint = { label: "earlier", colour: INK, line: true, width: 1, opacity: 0.4 } as const;
    const curves = [
      ...[...earlier].filter((q) => q !== p).map((q) => ({ p: q, style: faint })),
      { p, style: { label: names[k], colour: BLUE, line: true } as const },
    ];
    const panel = (title: string, span: readonly [number, number]): Panel =>
      curvePanel(title, curves, span, [onCurve(p, real, span, { colour: BLUE, marker: "circle" })]);
    return [panel(`π on the real line, ${names[k]}`, whole), panel(closeUpTitle(p), near)];
  });
}

/**
 * A slider over Arnoldi's steps or cycles, over polynomials, or over any figures. The frames are a
 * list, or an object whose keys name them. It needs no kernel, network or extension to play, and it
 * is one of its frames where scripts are stripped, and in a file.
 *
 * @example
 * ```ts
 * import { arnoldi, gallery, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.integers(40), run = arnoldi(A, { nev: 3 });
 * const steps = Array.from({ length: 12 }, () => run.step());
 * await show(plot.player(steps, { eigenvalues: gallery.spectrum(A) }));
 * ```
 */
export function player(
  frames: readonly PlayerFrame[] | Readonly<Record<string, PlayerFrame>>,
  options: PlayerOptions = {},
): Figure {
  noSurplus("plot.player", arguments, 2);
  const user = plotOptions("player", options, ["eigenvalues", "still"]);
  const keys = frames?.constructor === Object ? Object.keys(frames) : null;
  const all = requireList("frames", keys ? Object.values(frames) : frames as PlayerFrame[]);
  const last = integer("the number of frames", all.length, 1, MAX_FRAMES) - 1;
  const still = integer("still", options.still ?? last, 0, last);
  const eigenvalues = options.eigenvalues ? toEigenvalues(options.eigenvalues) : [];
  const play = (names: string[], panels: Figure["panels"][]): Figure =>
    new Player(names.map((label, k) => ({ label, panels: panels[k] })), still, user);

  if (all.every((frame) => frame instanceof ArnoldiStep)) {
    const names = keys ?? all.map(stepName);
    return play(names, steady(stepFrames(all, names, eigenvalues)));
  }
  if (all.every(isPolynomial)) {
    const names = keys ?? all.map(degreeWords);
    return play(names, steady(polynomialFrames(all, names, eigenvalues)));
  }
  if (!all.every((frame) => frame instanceof Figure)) {
    reject("frames", "all steps or cycles of a run, all polynomials, or all figures", frames);
  }
  const stray = options.eigenvalues ? "eigenvalues" : Object.keys(user)[0];
  if (stray) throw new InputError(`a player of figures cannot honour ${stray}; give it to each`);
  return play(
    keys ?? all.map((_, k) => `${k + 1} of ${all.length}`),
    all.map(({ panels }) => panels),
  );
}
