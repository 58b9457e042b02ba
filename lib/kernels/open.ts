// deno-lint-ignore-file no-explicit-any
import { type Complex, complex, ZERO } from "../dense/complex.ts";
import { type Dense, zeros } from "../dense/matrix.ts";
import { InputError } from "../errors.ts";
import { BINARY } from "./binary.ts";
import type { Csr } from "./csr.ts";
import { INNER, TRANSFORM, TRANSFORM_ROWS, UPDATE } from "./format.ts";
import type { Blend, Space, SpaceOptions, Vector } from "./space.ts";

const module = new WebAssembly.Module(Uint8Array.from(atob(BINARY), (c) => c.charCodeAt(0)));
const LIMIT = 2 ** 32 - 2 ** 26;

/** A space of vectors in WebAssembly memory. */
export function openSpace(options: SpaceOptions): Space {
  return new WasmSpace(options);
}

class WasmSpace implements Space {
  readonly n: number;
  readonly complex: boolean;
  readonly capacity: number;
  readonly counters = { mvps: 0, dots: 0, vops: 0, productCost: 0 };
  #memory = new WebAssembly.Memory({ initial: 1, maximum: 65536, shared: true });
  #wasm: any = new WebAssembly.Instance(module, { env: { memory: this.#memory } }).exports;
  #f64 = new Float64Array(this.#memory.buffer);
  #u32 = new Uint32Array(this.#memory.buffer);
  #top = 65536;
  #plane: number;
  #size: number;
  #free: Vector[] = [];
  #matrices = new Map<Csr, number[]>();
  #work = { at: 0, size: 0 };

  constructor({ n, complex, matrices, vectors }: SpaceOptions) {
    this.n = n;
    this.complex = complex;
    this.#plane = 64 * Math.ceil(n / 8);
    this.#size = this.#plane * (complex ? 2 : 1);
    if (vectors * this.#size > LIMIT) throw new InputError("over 4 GiB: reduce maxDim or nev");
    for (const A of matrices) {
      this.#matrices.set(A, (A.imag ? [A.data, A.imag] : [A.data]).map((v) => this.#pack(A, v)));
    }
    this.capacity = Math.floor((LIMIT - this.#top) / (this.#size + 64));
  }

  #allocate(bytes: number): number {
    const at = this.#top;
    this.#top += 64 * Math.ceil(bytes / 64);
    const lack = this.#top - this.#f64.byteLength;
    if (lack > 0) {
      this.#memory.grow(Math.ceil(lack / 65536));
      this.#f64 = new Float64Array(this.#memory.buffer);
      this.#u32 = new Uint32Array(this.#memory.buffer);
    }
    return at;
  }

  #pack({ n, indptr, indices }: Csr, values: Float64Array): number {
    const length = (i: number) => i < n ? indptr[i + 1] - indptr[i] : 0;
    const width = (i: number) => Math.max(length(i), length(i + 1), length(i + 2), length(i + 3));
    let bytes = 0;
    for (let i = 0; i < this.#plane / 8; i += 4) bytes += 16 + 48 * width(i);
    const start = this.#allocate(bytes);
    for (let i = 0, at = start; i < this.#plane / 8; i += 4) {
      const w = this.#u32[at / 4] = width(i);
      at += 16;
      for (let k = 0; k < w; k++, at += 48) {
        for (let r = 0; r < 4; r++) {
          const has = k < length(i + r);
          this.#u32[at / 4 + r] = 8 * (has ? indices[indptr[i + r] + k] : i + r);
          this.#f64[at / 8 + 2 + r] = has ? values[indptr[i + r] + k] : 0;
        }
      }
    }
    return start;
  }

  acquire(count: number): Vector[] {
    return Array.from(
      { length: count },
      () => this.#free.pop() ?? this.#allocate(this.#size + 64) as Vector,
    );
  }
  release(vectors: readonly Vector[]): void {
    this.#free.push(...vectors);
  }
  close(): void {}

  write(x: Vector, re: Float64Array, im?: Float64Array | null): void {
    this.#f64.fill(0, x / 8, (x + this.#size) / 8).set(re, x / 8);
    if (im && this.complex) this.#f64.set(im, (x + this.#plane) / 8);
  }
  read(x: Vector, re: Float64Array, im?: Float64Array | null): void {
    re.set(this.#f64.subarray(x / 8, x / 8 + this.n));
    const at = (x + this.#plane) / 8;
    if (this.complex) im?.set(this.#f64.subarray(at, at + this.n));
    else im?.fill(0);
  }
  randomize(x: Vector, seed: number, stream: number): void {
    this.#f64.fill(0, x / 8, (x + this.#size) / 8);
    this.#wasm.seed(seed, stream);
    for (const plane of this.#planes([x])) this.#wasm.normals(plane, this.n);
  }

  #product(A: number, out: number, x: number, z: number, a: number, b: number, c: number): void {
    for (let i = 0; i < this.#plane; i += 32768) {
      A = this.#wasm.slices(A, out, x, z, a, b, c, i, Math.min(i + 32768, this.#plane));
    }
  }

  multiply(out: Vector, A: Csr, x: Vector, { alpha, beta, gamma, z }: Blend): void {
    const [re, im] = this.#matrices.get(A)!;
    const hasAlpha = alpha.re !== 0 || alpha.im !== 0;
    const third = gamma.re !== 0 || gamma.im !== 0 ? z : null;
    this.counters.mvps++;
    this.counters.productCost += A.indptr[A.n] / A.n;
    this.counters.vops += +hasAlpha + +(third !== null);
    if (!this.complex) return this.#product(re, out, x, third ?? 0, alpha.re, beta.re, gamma.re);
    const [t] = this.acquire(1), P = this.#plane;
    this.#product(re, t, x, 0, 0, 1, 0);
    this.#product(re, t + P, x + P, 0, 0, 1, 0);
    if (im) {
      this.#product(im, t, x + P, t, 0, -1, 1);
      this.#product(im, t + P, x, t + P, 0, 1, 1);
    }
    if (third === null) this.#mix(out, [t, x], [beta, alpha]);
    else this.#mix(out, [t, x, third], [beta, alpha, gamma]);
    this.release([t]);
  }

  #mix(out: Vector, V: Vector[], c: Complex[]): void {
    const C = zeros(V.length, 1, true);
    c.forEach(({ re, im }, i) => (C.re.data[i] = re, C.im!.data[i] = im));
    this.#basis(TRANSFORM, V, [out], C, 1);
  }

  combine(out: Vector, a: Complex, x: Vector, b: Complex = ZERO, y?: Vector): void {
    this.counters.vops++;
    if (this.complex) this.#mix(out, [x, y ?? x], [a, y === undefined ? ZERO : b]);
    else if (y === undefined) this.#wasm.scale(out, a.re, x, this.#size);
    else this.#wasm.combine(out, a.re, x, b.re, y, this.#size);
  }

  norm(x: Vector): number {
    this.counters.dots++, this.counters.vops++;
    const plain = this.#wasm.squares(x, 1, this.#size);
    if (plain > 1e-250 && plain < Infinity) return Math.sqrt(plain);
    const factor = plain < 1 ? 2 ** 600 : 2 ** -600;
    return Math.sqrt(this.#wasm.squares(x, factor, this.#size)) / factor;
  }

  #planes(V: readonly Vector[]): readonly number[] {
    return this.complex ? V.flatMap((v) => [v, v + this.#plane]) : V;
  }

  #basis(kind: number, V: readonly Vector[], W: readonly Vector[], C: Dense | null, sign: number) {
    const v = this.#planes(V), w = this.#planes(W), p = (v.length + 3) & ~3, q = w.length;
    const lists = 64 * Math.ceil((p + q) / 16);
    const size = lists + 8 * p * q + q * (8 * TRANSFORM_ROWS + 4) + 128;
    if (size > this.#work.size) this.#work = { at: this.#allocate(2 * size), size: 2 * size };
    const { at } = this.#work, c = (at + lists) / 8, f = this.#f64;
    this.#u32.fill(v[0], at / 4, at / 4 + p).set(v, at / 4);
    this.#u32.set(w, at / 4 + p);
    f.fill(0, c, c + p * q);
    for (let j = 0; C && j < W.length; j++) {
      for (let i = 0; i < V.length; i++) {
        const re = sign * C.re.get(i, j), im = sign * (C.im?.get(i, j) ?? 0);
        if (!this.complex) f[c + i + j * p] = re;
        else {
          const k = c + 2 * i + 2 * j * p;
          f[k] = f[k + p + 1] = re, f[k + 1] = -im, f[k + p] = im;
        }
      }
    }
    const G = 8 * (C ? c + p * q : c);
    this.#wasm.basis(kind, at, p, at + 4 * p, q, 8 * c, G, 1, this.#plane);
    this.counters.vops += C && kind === TRANSFORM ? 0 : V.length * W.length;
    return { c, p };
  }

  inner(V: readonly Vector[], W: readonly Vector[]): Dense {
    const { c, p } = this.#basis(INNER, V, W, null, 1), f = this.#f64;
    const G = zeros(V.length, W.length, this.complex);
    this.counters.dots += V.length * W.length;
    for (let j = 0; j < W.length; j++) {
      for (let i = 0; i < V.length; i++) {
        const k = c + 2 * i + 2 * j * p;
        G.re.set(i, j, G.im ? f[k] + f[k + p + 1] : f[c + i + j * p]);
        G.im?.set(i, j, f[k + p] - f[k + 1]);
      }
    }
    return G;
  }
  subtract(W: readonly Vector[], V: readonly Vector[], C: Dense): void {
    this.#basis(UPDATE, V, W, C, -1);
  }
  transform(W: readonly Vector[], V: readonly Vector[], Z: Dense): void {
    this.#basis(TRANSFORM, V, W, Z, 1);
    this.counters.vops += V.length * W.length;
  }

  orthonormalize(V: readonly Vector[], w: Vector): { h: Dense; norm: number } {
    const h = this.inner(V, [w]);
    this.subtract([w], V, h);
    const again = this.inner(V, [w]);
    this.subtract([w], V, again);
    const norm = this.norm(w);
    let size = norm;
    for (let i = 0; i < V.length; i++) {
      h.re.data[i] += again.re.data[i];
      if (h.im) h.im.data[i] += again.im!.data[i];
      size = Math.hypot(size, h.re.data[i], h.im?.data[i] ?? 0);
    }
    if (!Number.isFinite(norm)) return { h, norm };
    if (norm <= (2 + Math.sqrt(V.length)) * Number.EPSILON * size) return { h, norm: 0 };
    this.combine(w, complex(1 / norm), w);
    return { h, norm };
  }
}
