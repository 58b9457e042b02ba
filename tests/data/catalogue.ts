/** The public matrices and pairs: where each is published, and how to know it. */

import type { Fingerprint } from "./fingerprint.ts";

export interface Source {
  /** Addresses, to be tried in order. */
  from: string[];
  is: Fingerprint;
}

export interface Pair {
  A: Source;
  B: Source;
  /** The reference holds the eigenvalues nearest this point, and all those in the interval. */
  target: [re: number, im: number];
  interval?: [number, number];
}

const suite = (path: string) => `https://sparse.tamu.edu/MM/${path}.tar.gz`;
const market = (path: string) => `https://math.nist.gov/pub/MatrixMarket2/${path}.mtx.gz`;
const evsl = (name: string) =>
  [
    "8ec650f16aa24bb5024518f6cdddff2f6cfa677d/EVSL_1.0",
    "HEAD/EVSL_1.1.1",
  ].map((folder) => `https://raw.githubusercontent.com/eigs/EVSL/${folder}/MATRICES/${name}.mtx`);

export const MATRICES: Record<string, Source> = {
  "af23560": {
    from: [suite("Bai/af23560"), market("NEP/airfoil/af23560")],
    is: [23560, 460598, 3741197196, 10247.9056, 1.30698269],
  },
  "s1rmq4m1": {
    from: [suite("Cylshell/s1rmq4m1"), market("misc/cylshell/s1rmq4m1")],
    is: [5489, 262411, 3710117192, 11330467.8, 1.90898021],
  },
  "e05r0100": {
    from: [market("SPARSKIT/drivcav/e05r0100")],
    is: [236, 5846, 3126647130, 96.0848308, 0.0135636041],
  },
  "wang4": {
    from: [suite("Wang/wang4")],
    is: [26068, 177196, 95811864, 5.66916270, 0.00367931646],
  },
  "pde2961": {
    from: [suite("Bai/pde2961"), market("NEP/matpde/pde2961")],
    is: [2961, 14585, 2178547240, 223.002701, 0.931391412],
  },
  "orsirr_1": {
    from: [suite("HB/orsirr_1"), market("Harwell-Boeing/oilgen/orsirr_1")],
    is: [1030, 6858, 2277237156, 1846975.72, 211.595661],
  },
  "1138_bus": {
    from: [suite("HB/1138_bus"), market("Harwell-Boeing/psadmit/1138_bus")],
    is: [1138, 4054, 1038154824, 125946.159, 34.4262024],
  },
  "add32": {
    from: [suite("Hamm/add32"), market("misc/hamm/add32")],
    is: [4960, 19848, 2433660230, 1.56794116, 0.000606703178],
  },
  "rdb1250": {
    from: [suite("Bai/rdb1250"), market("NEP/brussel/rdb1250")],
    is: [1250, 7300, 316547270, 2737.89110, 15.7424822],
  },
  "sherman5": {
    from: [suite("HB/sherman5"), market("Harwell-Boeing/sherman/sherman5")],
    is: [3312, 20793, 1844031208, 14042.5055, 0.452676106],
  },
  "lund_a": {
    from: [suite("HB/lund_a"), market("Harwell-Boeing/smtape/lund_a")],
    is: [147, 2449, 3309005240, 1.38972590e9, 304027.395],
  },
  "bfw782a": {
    from: [suite("Bai/bfwa782"), market("NEP/bfwave/bfw782a")],
    is: [782, 7514, 502820203, 128.604174, 0.0729884783],
  },
  "young1c": {
    from: [suite("HB/young1c")],
    is: [841, 4089, 1560756890, 6484.53320, 19.6072568],
  },
  "qc324": {
    from: [suite("Bai/qc324"), market("NEP/h2plus/qc324")],
    is: [324, 26730, 1207215260, 5.62892170, 0.000193978966],
  },
  "e20r0000": {
    from: [market("SPARSKIT/drivcav/e20r0000")],
    is: [4241, 131412, 2120679692, 388.862767, 0.000614581130],
  },
  "memplus": {
    from: [suite("Hamm/memplus"), market("misc/hamm/memplus")],
    is: [17758, 99147, 2463466954, 7.60873574, 0.0000583465034],
  },
  "conf5_0-4x4-10": {
    from: [suite("QCD/conf5_0-4x4-10")],
    is: [3072, 119808, 1491788568, 221.702503, 0.498055977],
  },
  "bcspwr10": {
    from: [suite("HB/bcspwr10"), market("Harwell-Boeing/bcspwr/bcspwr10")],
    is: [5300, 21842, 2372033046, 147.790392, 1.00000000],
  },
  "olm1000": {
    from: [suite("Bai/olm1000"), market("NEP/olmstead/olm1000")],
    is: [1000, 3996, 3445233036, 1260942.21, 814.424609],
  },
  "cryg2500": {
    from: [suite("Bai/cryg2500"), market("NEP/crystal/cry2500")],
    is: [2500, 12349, 1412553516, 42849.9964, 2.18198238],
  },
  "west0479": {
    from: [suite("HB/west0479"), market("Harwell-Boeing/chemwest/west0479")],
    is: [479, 1888, 3254632039, 710459.152, 0.626978751],
  },
  "s3rmt3m3": {
    from: [suite("Cylshell/s3rmt3m3"), market("misc/cylshell/s3rmt3m3")],
    is: [5357, 207123, 1376183406, 158147.219, 0.0415741198],
  },
  "bcsstk18": {
    from: [suite("HB/bcsstk18"), market("Harwell-Boeing/bcsstruc2/bcsstk18")],
    is: [11948, 149090, 4111281062, 2.36353730e11, 12005.9734],
  },
  "mhd1280b": {
    from: [suite("Bai/mhd1280b"), market("NEP/mhd/mhd1280b")],
    is: [1280, 22778, 500456822, 110.210578, 0.00000613705396],
  },
};

export const PAIRS: Record<string, Pair> = {
  nm1: {
    A: {
      from: evsl("NM1A"),
      is: [3657, 145899, 3914361552, 114609395, 53157.9540],
    },
    B: {
      from: evsl("NM1B"),
      is: [3657, 48633, 2628929412, 1.86071672e11, 145566866],
    },
    target: [0, 0],
    interval: [3.947842e-7, 3.947842e-5],
  },
  lund: {
    A: MATRICES.lund_a,
    B: {
      from: [suite("HB/lund_b"), market("Harwell-Boeing/smtape/lund_b")],
      is: [147, 2441, 1917294594, 28807.4941, 9.03092916],
    },
    target: [0, 0],
  },
  bfw782: {
    A: MATRICES.bfw782a,
    B: {
      from: [suite("Bai/bfwb782"), market("NEP/bfwave/bfw782b")],
      is: [782, 5982, 665789080, 0.000253861257, 0.00000105365077],
    },
    target: [0, 0],
  },
  mhd1280: {
    A: {
      from: [suite("Bai/mhd1280a"), market("NEP/mhd/mhd1280a")],
      is: [1280, 47906, 1129155505, 126746.357, 0.0000100163041],
    },
    B: MATRICES.mhd1280b,
    target: [-0.15, 0.6],
  },
};
