import { BOEING, MARKET } from "./helpers.ts";
import { survivesMutations } from "./mutations.ts";

const FILES = {
  "coordinate file": MARKET,
  "Hermitian file": "%%MatrixMarket matrix coordinate complex hermitian\n3 3 3\n" +
    "1 1 1.2345678901234567e+01 0\n2 1 1 -2\n2 3 .5 1D2\n",
  "array file": "%%MatrixMarket matrix array real symmetric\n3 3\n1\n2.5\n3\n4\n5e-1\n6\n",
  "Boeing file": BOEING,
  "symmetric Boeing file": BOEING.replace("RUA", "RSA"),
  "Boeing file with groups": BOEING.replace("(1P,2E11.4)", "(1(2(1PE11.4),1X))"),
  "dense table": 'Title\n,a,b,c\n0,1.5,"2",3\n1,4,5+1j,6\n2,7,8,9e-1\n',
  "numbered table": ",0,1\n0,1.5,2\n1,3,4\n",
  "table of triplets": "row;col;value\n1;1;1,5\n2;1;-2\n2;3;4\n3;2;0,25\n",
  "plain table": "1 1 1.5 0\n2 1 -2 1\n2 2 4 0\n",
};

for (const [name, file] of Object.entries(FILES)) {
  Deno.test(`a mutated ${name} gives a matrix or a clear error`, () =>
    survivesMutations(file, 1000));
}
