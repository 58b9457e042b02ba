/** Every threshold of the strategy. All decisions are made from counts, so that results repeat. */

/** No polynomial has a higher degree: by then one cycle is a tenth of the default budget. */
export const MAX_DEGREE = 10_000;
/** A polynomial that comes out below this share of its degree will not do better a second time. */
export const DEGREE_SHORTFALL = 0.7;
/** The degree tried first where both ends of the spectrum are wanted. */
export const MIRRORED_DEGREE = 16;

/** The cycles that show a rate of convergence. A degree that the user chose gets longer. */
export const TRIAL_CYCLES = { free: 3, fixed: 20 };
/** A change has its cost, so a run goes on if it needs fewer cycles than it took, plus these. */
export const GRACE_CYCLES = 6;
/** The degree is raised when the cycles to go exceed so many times those done, plus so many. */
export const RAISE_AT = { times: 2, plus: 10 };
/** The subspace is doubled, even where that is dear, on the same terms. */
export const GROW_AT = { times: 10, plus: 50 };

/** Depth is −log|π| at the last kept value. It grows as the square of the degree. */
export const DEPTH = {
  /** Convergence per product peaks here. */
  best: 0.5,
  /** Below this, a higher degree pays. */
  shallow: 0.3,
  /** Above this, the wanted values drown in the ripples. */
  deep: 3,
};
/** The least and the most that a degree is multiplied by. */
export const RAISE = { least: 2, most: 6 };
/** A centre moves to wanted values if that brings it this many times nearer, beside their spread.
 * Moving away costs a search its evidence, and takes a larger factor. */
export const HUDDLE = { polynomial: 2, shift: 3, tooNear: 30 };
/** An estimate holds nothing up once its error is this share of its distance from the shift. */
export const SETTLED = 1e-6;
/** The gap at a value is judged by so many neighbours, since a buffer takes care of the nearest. */
export const NEIGHBOURS = 4;
/** How often the centre may move, and Arnoldi begin afresh, before that is seen not to help. */
export const MOST = { moves: 3, renewals: 3, shifts: 8 };
/** A largest modulus is near the real line, or near its bound, if it is within this share of it. */
export const OFF_AXIS = 0.95;

/** A larger subspace is cheap where an application costs this many vector operations per vector. */
export const DEAR_OPERATOR = { always: 4, ratherThanDegree: 8 };
/** The subspace grows to at most so many times its first size, and so many bytes. */
export const GROWTH = { times: 8, underShift: 4, bytes: 2 ** 30, cheapEntries: 2 ** 23 };

/** A run is hopeless if it needs this many times the larger of its budget and the default one. */
export const HOPELESS = { times: 10, budget: 2e6, most: 1e9 };
/** But only after so many cycles and steps; a fixed low degree can mark time for far longer. */
export const PATIENCE = { cycles: 40, steps: 1000, fixedCycles: 500 };
/** Shift-invert gives up after so many cycles with so many to go: later if it is the last way left. */
export const SHIFT_PATIENCE = { usual: { cycles: 8, toGo: 60 }, last: { cycles: 30, toGo: 300 } };
/** Runs that end with no better answer, so many in a row, chase what the transform lets in. */
export const IDLE_RUNS = 3;
/** A shift that swamps the wanted values moves off by this share of the distance to the last. */
export const STAND_OFF = 1e-3;
/** The steps, as shares of the norm, by which a shift tries to leave a pseudospectrum. */
export const LEAVE = [1e-6, 1e-4, 1e-3, 1e-2];
/** Rounds of tightening. Each gains at least a digit, and the last is at the floor. */
export const TIGHTENINGS = 3;
/** Tightening may cost this many times what the first answer did. */
export const TIGHTENING_COST = 8;

/** Forecasts are rough, so the polynomial loses its job only to a way this many times cheaper. */
export const ADVANTAGE = 3;
/** What a factorization costs, in units of one matrix entry in a product. */
export const FACTOR_COST = {
  /** Compiling its code. */
  fixed: 2e7,
  /** Ordering and analysis, for each entry and row. */
  entry: 150,
  row: 600,
  /** Dense kernels do several flops in the time of one sparse entry. */
  flop: 0.25,
  /** A solve streams the factors from memory. */
  solveFlop: 1,
};
/** Arnoldi steps under shift-invert, search included: so many for each eigenvalue, plus so many. */
export const SOLVES = { each: 3, plus: 40 };

export const DENSE = {
  /** A dense solve costs this many times n² vector operations. */
  cost: { hermitian: 0.6, general: 6 },
  /** Whoever rules out a factorization wants the iteration, which then gets this long. */
  lastResort: { hermitian: 10, general: 25 },
  /** It takes seconds at this order. */
  order: 1500,
  /** A Hermitian matrix with this share of its entries is as good as dense already, and may be larger. */
  fullShare: 0.25,
  fullOrder: 4000,
};
/** A pair with no end to its finite spectrum is solved in the whole space up to this order. */
export const WHOLE_SPACE = 500;
/** Eigenvalues in a slice: orthogonalization grows with more, and the seams cost more with fewer. */
export const SLICE = 48;
/** From this many eigenvalues on, a Hermitian problem is solved in slices where they can be counted. */
export const MANY = 80;
/** Otherwise the unlocked part of the basis stays this small, and the wanted come in batches. */
export const ACTIVE_DIMENSION = 160;
