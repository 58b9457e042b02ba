// Arrays at a given address. The symbolic step is here, and not in TypeScript, because it is made
// of short loops that run once, which would be over before the JavaScript compiler got to them.

import { SCRATCH_TOP } from "../format";
import { item, setItem } from "./scalar";

@unmanaged
export class List<T> {
  @inline @operator("[]") get(i: i32): T {
    return item<T>(changetype<usize>(this), i);
  }
  @inline @operator("[]=") set(i: i32, value: T): void {
    setItem<T>(changetype<usize>(this), i, value);
  }
}

export type Ints = List<i32>;

/** Says where the lists of the next call may go. */
export function setScratch(address: usize): void {
  store<usize>(SCRATCH_TOP, address);
}

/** A new list in the scratch, with one value throughout. */
export function filled<T>(length: i32, value: T): List<T> {
  const from = load<usize>(SCRATCH_TOP), list = changetype<List<T>>(from);
  setScratch(from + <usize> length * sizeof<T>());
  for (let i = 0; i < length; i++) list[i] = value;
  return list;
}
