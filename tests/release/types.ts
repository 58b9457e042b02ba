// deno-fmt-ignore-file
/** The released types, written out. If one changes, `deno check` names the field. */

import type * as P from "../../mod.ts";

type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false;
/** The fields of `Then` that `Now` has lost or changed. It may have gained others. */
type Changed<Now, Then> = {
  [K in keyof Then]-?: K extends keyof Now ? Same<Now[K], Then[K]> extends true ? never : K : K;
}[keyof Then];
/** Options may come to take more, but must take all that they did, and need nothing new. */
type Refused<Now, Then> =
  | Exclude<keyof Then, keyof Now>
  | ([Then] extends [Now] ? never : "a released value");
type Differs<Now, Then> = Same<Now, Then> extends true ? never : Now;
type None<Faults extends never> = Faults;

type Complex = { re: number; im: number };
type Degree = number | [number, number];
type AnyPolynomial = P.Polynomial | P.DoublePolynomial;
type Damped = false | { power: number; alpha: number };
type Damping = false | { power?: number; alpha?: number };
type Twice<T> = T | readonly [T, T];
type Numbers = ArrayLike<number>;
type Real = P.AnyNdArray | Float64Array | readonly number[];
type Vector = Real | { re: Real; im?: Real | null };
type Vectors = Vector | readonly Vector[];
type Rows = readonly Numbers[] | P.AnyNdArray;
type Spectrum = readonly (number | Complex)[] | Float64Array;
type Which = "SM" | "LM" | "LR" | "SR";

export type Aliases = [
  None<Differs<P.Complex, Complex>>,
  None<Differs<P.Which, Which>>,
  None<Differs<P.Status, "converged" | "unverified" | "stalled" | "exhausted" | "aborted">>,
  None<Differs<P.Purpose, "converge" | "verify">>,
  None<Differs<P.NdArray["data"], Float64Array>>,
  None<Differs<P.RealVector, Real>>,
  None<Differs<P.ComplexVector, { re: Real; im?: Real | null }>>,
  None<Differs<P.Vectors, Vectors>>,
  None<Differs<P.DenseRows, Rows>>,
  None<Differs<P.Spectrum, Spectrum>>,
  None<Differs<P.Dense, { re: P.NdArray; im: P.NdArray | null }>>,
  None<Differs<P.Damping, { power?: number; alpha?: number }>>,
  None<Differs<P.Triplets, Triplets>>,
  None<Differs<P.CompressedRows, CompressedRows>>,
  None<Differs<P.OperatorOptions["apply"], (x: Float64Array, out: Float64Array) => void>>,
  None<Differs<P.MatrixInput, Rows | { re: Rows; im?: Rows | null } | Triplets | CompressedRows>>,
];

type Triplets = {
  n: number; rows: Numbers; columns: Numbers; values: Numbers; imag?: Numbers | null;
};
type CompressedRows = {
  n: number; indptr: Numbers; indices: Numbers; data: Numbers; imag?: Numbers | null;
};

interface Operator {
  n: number; complex: boolean; symmetric: boolean; products: number; cost: number;
  operands: readonly P.Operator[]; formula: string;
}
interface Work {
  mvps: number; dots: number; vops: number; cost: number; cycles: number; seconds: number;
}
interface Step {
  cycle: number; dimension: number; maxDim: number; H: P.Dense; ritz: P.RitzValue[]; locked: number;
  nev: number; polynomial: AnyPolynomial | null; work: P.Work;
}

export type Outputs = [
  None<Changed<P.Csr, {
    n: number; indptr: Int32Array; indices: Int32Array; data: Float64Array;
    imag: Float64Array | null;
  }>>,
  None<Changed<P.Operator, Operator>>,
  None<Changed<P.Matrix, Operator & {
    csr: P.Csr; name: string | undefined; comments: readonly string[]; nnz: number;
  }>>,
  None<Changed<P.Preconditioned, Operator & { base: P.Operator; polynomial: AnyPolynomial }>>,
  None<Changed<P.Polynomial, {
    roots: Complex[]; degree: number; added: boolean[]; target: Complex; complex: boolean;
    notes: readonly string[]; log10Pof: number[]; pof: number[];
    evaluate(z: number | Complex): Complex;
  }>>,
  None<Changed<P.DoublePolynomial, {
    inner: P.Polynomial; outer: P.Polynomial; degree: number; target: Complex;
    evaluate(z: number | Complex): Complex;
  }>>,
  None<Changed<P.Work, Work>>,
  None<Changed<P.RitzValue, {
    value: Complex; arnoldiResidual: number; estimate: Complex | null; residual: number | null;
    state: "locked" | "wanted" | "kept" | "discarded";
  }>>,
  None<Changed<P.ArnoldiStep, Step>>,
  None<Changed<P.ArnoldiCycle, Step & { purpose: P.Purpose }>>,
  None<Changed<P.ArnoldiRun, {
    done: boolean; state: P.ArnoldiStep; step(): P.ArnoldiStep; cycle(): P.ArnoldiCycle;
    basis(): P.Dense; result(): P.Result;
  }>>,
  None<Changed<P.CycleSummary, {
    cycle: number; attempt: number; purpose: P.Purpose; mvps: number; locked: number;
    residuals: number[];
  }>>,
  None<Changed<P.Attempt, {
    degree: Degree; damping: Damped; addedRoots: number; extraction: "ritz" | "harmonic";
    maxDim: number; reason: string; polynomial: AnyPolynomial | null; mvps: number;
  }>>,
  None<Changed<P.History, { attempts: P.Attempt[]; cycles: P.CycleSummary[] }>>,
  None<Changed<P.Search, {
    attempt: number; outcome: "clear" | "found" | "abandoned"; found: Complex[]; image: Complex[];
    ritz: Complex[];
  }>>,
  None<Changed<P.Search["evidence"][number], { mvps: number; log10Growth: number }>>,
  None<Changed<P.Verification, {
    confirmed: boolean; reason: string; edge: Complex | null; needed: number; searches: P.Search[];
  }>>,
  None<Changed<P.Result, {
    values: Complex[]; vectors: P.Dense; residuals: number[]; tolerances: number[];
    conditions: number[]; status: P.Status; work: P.Work; warnings: string[];
    method: "arnoldi" | "dense"; history: P.History; verification: P.Verification | null;
  }>>,
  None<Changed<P.Result["request"], {
    nev: number; which: Which; target: Complex; tol: number; atol: number;
  }>>,
  None<Changed<P.DampingCheck, {
    passed: boolean; ritzValues: Complex[]; quotients: Complex[]; violations: number[]; nev: number;
    polynomial: AnyPolynomial; advice: string; work: P.Work;
  }>>,
  None<Changed<P.DampingHeuristic, { passed: boolean; operator: P.Preconditioned }>>,
  None<Changed<P.DampingHeuristic["attempts"][number], {
    degree: Degree; damping: Damped; check: P.DampingCheck;
  }>>,
  None<Changed<P.ConvergenceRate, {
    wanted: [number, number]; unwanted: [number, number]; K: number; rho: number;
    rhoPerProduct: number;
  }>>,
  None<Changed<P.GapStep, { step: number; products: number; gap: number; bound: number | null }>>,
  None<Changed<P.Figure, { svg(): Promise<string>; save(path: string | URL): Promise<void> }>>,
];

interface CheckOptions {
  nev?: number; maxDim?: number; keep?: number; start?: Vectors; seed?: number; threads?: number;
  tol?: number; atol?: number; extraction?: "auto" | "ritz" | "harmonic";
}
interface ArnoldiOptions extends CheckOptions {
  which?: Which; target?: number | Complex; maxProducts?: number;
  onCycle?: (cycle: P.ArnoldiCycle) => void;
}
interface EigsOptions extends ArnoldiOptions {
  degree?: "auto" | Twice<number>; damping?: "auto" | Twice<Damping>; stabilize?: Twice<boolean>;
  verify?: boolean; polynomialStart?: Vectors; signal?: AbortSignal;
}
interface StartOptions { start?: Vectors; seed?: number; target?: number | Complex }
interface SpectrumOptions { nev: number; polynomial?: AnyPolynomial | null }

export type Inputs = [
  None<Refused<P.MatrixOptions, { name?: string; comments?: readonly string[] }>>,
  None<Refused<P.OperatorOptions, {
    n: number; apply(x: Float64Array, out: Float64Array): void; symmetric?: boolean; cost?: number;
  }>>,
  None<Refused<P.ArnoldiOptions, ArnoldiOptions>>,
  None<Refused<P.EigsOptions, EigsOptions>>,
  None<Refused<P.VerifyOptions, Pick<
    EigsOptions,
    "degree" | "maxDim" | "keep" | "seed" | "maxProducts" | "threads" | "signal" | "onCycle"
  >>>,
  None<Refused<P.CheckOptions, CheckOptions>>,
  None<Refused<P.HeuristicOptions, CheckOptions & {
    degree: Twice<number>; target?: number | Complex; polynomialStart?: Vectors;
    stabilize?: boolean;
  }>>,
  None<Refused<P.StartOptions, StartOptions>>,
  None<Refused<P.PolynomialOptions, StartOptions & { degree: number; damping?: Damping }>>,
  None<Refused<P.DoubleOptions, StartOptions & {
    degrees: readonly [number, number]; damping?: Twice<Damping>; stabilize?: Twice<boolean>;
  }>>,
  None<Refused<P.ReadOptions, {
    member?: string; variable?: string; layout?: "dense" | "triplets"; base?: 0 | 1; n?: number;
    header?: boolean; index?: boolean; decimal?: "." | ","; maxBytes?: number;
  }>>,
  None<Refused<P.WriteMatrixOptions, { format?: "mtx" | "npy" | "npz" }>>,
  None<Refused<P.WriteEigenvaluesOptions, { format?: "csv" | "json" }>>,
  None<Refused<P.SpectrumOptions, SpectrumOptions>>,
  None<Refused<P.GapBoundOptions, SpectrumOptions & {
    components: Vector; dimension: number; shifts?: readonly number[];
  }>>,
  None<Refused<P.GapHistoryOptions, {
    nev: number; steps?: number; maxDim?: number; keep?: number; start?: Real; seed?: number;
  }>>,
  None<Refused<P.gallery.GridOptions, { dimensions?: number }>>,
  None<Refused<P.gallery.FlowOptions, {
    dimensions?: number; velocity?: number | readonly number[];
  }>>,
  None<Refused<P.PlotOptions, { width?: number; height?: number; title?: string }>>,
  None<Refused<P.plot.EigenvectorOptions, {
    shape?: readonly number[] | null; index?: number | readonly number[];
  }>>,
  None<Refused<P.plot.PolynomialsOptions, { eigenvalues?: Spectrum }>>,
  None<Refused<P.plot.SpectrumOptions, { nev?: number }>>,
  None<Refused<P.plot.CostOptions, { measures?: readonly (keyof Work)[] }>>,
  // The work may be that of a stored result, which has only the released fields.
  None<Refused<P.plot.CostTrial, { degree: Twice<number>; work: Work; label?: string }>>,
  None<Refused<P.plot.AccuracyTrial, {
    polynomial: AnyPolynomial; residual: number; label?: string;
  }>>,
  None<Exclude<
    AnyPolynomial | readonly AnyPolynomial[] | Readonly<Record<string, AnyPolynomial>>,
    P.plot.Polynomials
  >>,
];

type Given = P.Operator | P.MatrixInput;
type Parts = { re: P.AnyNdArray; im?: P.AnyNdArray | null };
type Values = {
  values: readonly Complex[]; residuals: readonly number[]; status: string; work: object;
};
/** The functions of `Then` for which that of `Now` cannot stand in. */
type Unfit<Now, Then> = {
  [K in keyof Then]: K extends keyof Now ? Now[K] extends Then[K] ? never : K : K;
}[keyof Then];

export type Functions = [
  None<Unfit<typeof P, {
    InputError: new (message?: string) => Error;
    matrix: (input: P.MatrixInput, options?: P.MatrixOptions) => P.Matrix;
    operator: (options: P.OperatorOptions) => P.Operator;
    shift: (A: P.Operator, mu: number | Complex) => P.Operator;
    scale: (A: P.Operator, c: number | Complex) => P.Operator;
    sum: (A: P.Operator, B: P.Operator) => P.Operator;
    product: (A: P.Operator, B: P.Operator) => P.Operator;
    gmresPolynomial: (A: P.Operator, options: P.PolynomialOptions) => P.Polynomial;
    stabilize: (p: P.Polynomial) => P.Polynomial;
    polyPreconditioned: (A: P.Operator, p: AnyPolynomial) => P.Preconditioned;
    tau: (A: P.Operator, p: P.Polynomial) => P.Operator;
    doublePreconditioned: (
      A: P.Operator,
      options: P.DoubleOptions | { polynomials: readonly [P.Polynomial, P.Polynomial] },
    ) => P.Preconditioned;
    eigs: (A: Given, options?: P.EigsOptions) => Promise<P.Result>;
    verify: (A: Given, result: P.Result, options?: P.VerifyOptions) => Promise<P.Result>;
    arnoldi: (A: Given, options?: P.ArnoldiOptions) => P.ArnoldiRun;
    checkDamping: (A: P.Preconditioned, options?: P.CheckOptions) => P.DampingCheck;
    dampingHeuristic: (A: P.Operator, options: P.HeuristicOptions) => P.DampingHeuristic;
    readMatrix: (source: string | URL | Uint8Array, options?: P.ReadOptions) => Promise<P.Matrix>;
    writeMatrix: (
      path: string | URL, A: P.Matrix | P.AnyNdArray | Parts, options?: P.WriteMatrixOptions,
    ) => Promise<void>;
    writeEigenvalues: (
      path: string | URL, result: Values, options?: P.WriteEigenvaluesOptions,
    ) => Promise<void>;
    containmentGap: (U: Vectors, V: Vectors) => number;
    convergenceRate: (spectrum: Spectrum, options: SpectrumOptions) => P.ConvergenceRate;
    gapRatio: (spectrum: Spectrum, options: SpectrumOptions & { keep?: number }) => number;
    gapBound: (spectrum: Spectrum, options: P.GapBoundOptions) => number;
    gapHistory: (A: P.Operator, options: P.GapHistoryOptions) => P.GapStep[];
    show: (...values: unknown[]) => Promise<void>;
  }>>,
  None<Unfit<typeof P.gallery, {
    convectionDiffusion: (N: number) => P.Matrix;
    laplacian: (N: number, options?: P.gallery.GridOptions) => P.Matrix;
    uniformFlow: (N: number, options?: P.gallery.FlowOptions) => P.Matrix;
    diagonal: (values: Real | readonly (number | Complex)[]) => P.Matrix;
    clustered: () => P.Matrix;
    integers: (n: number) => P.Matrix;
    outlier: () => P.Matrix;
    spectrum: (A: P.Operator, options?: { count?: number }) => Complex[];
    grid: (A: P.Operator) => number[] | null;
    randomVector: (n: number, options?: { seed?: number }) => P.NdArray;
  }>>,
  None<Unfit<typeof P.plot, {
    eigenvector: (result: P.Result, options?: P.plot.EigenvectorOptions) => P.Figure;
    polynomials: (input: P.plot.Polynomials, options?: P.plot.PolynomialsOptions) => P.Figure;
    spectrum: (
      eigenvalues: Spectrum, polynomials: P.plot.Polynomials, options?: P.plot.SpectrumOptions,
    ) => P.Figure;
    cost: (trials: readonly P.plot.CostTrial[], options?: P.plot.CostOptions) => P.Figure;
    accuracy: (trials: readonly P.plot.AccuracyTrial[], options?: P.PlotOptions) => P.Figure;
    gap: (
      histories: readonly P.GapStep[] | Readonly<Record<string, readonly P.GapStep[]>>,
      options?: P.PlotOptions,
    ) => P.Figure;
  }>>,
];
