// A fault of V8 15.0. This should print four different numbers, and prints the same one twice or more.
//
// Maglev compiles f for entry in its loop. It sees that the literal has been begun before, but that
// the next operation has no type feedback. So it allocates no object there, and leaves the
// deoptimizer to build one, from boxes for the double fields that are constants of the compiled
// code. Code that is left from outside its loop stays valid, so the next call gets the same boxes,
// and the interpreter's store into `x` overwrites that of the object before.

globalThis.shape = { x: 0.5 }; // From now on, x is a field of doubles.

function f(n, step) {
  let sum = 0;
  for (let i = 0; i < n; i++) sum += step;
  return { x: n < 9 ? undefined.field : Math.abs(sum) };
}

for (let k = 0; k < 30; k++) await Promise.try(f, 8, 0.3).catch(() => {});
console.log(JSON.stringify([1.1, 2.1, 3.1, 4.1].map((step) => f(30_000, step)).map(({ x }) => x)));
