// Memory is a stack. A function that takes some for its own use releases it before it returns.

@external("host", "outOfMemory")
declare function outOfMemory(): void;

const LINE: u64 = 64, PAGE: u64 = 65536;

let top: usize = (__heap_base + 63) & ~63;
/**
 * Nothing from here up has been handed out, so it is zero, and costs nothing until it is touched.
 */
let untouched: usize = top;

export function mark(): usize {
  return top;
}

export function release(marked: usize): void {
  top = marked;
}

/** Whole cache lines, holding anything. */
export function reserve(bytes: u64): usize {
  const start = top, end = <u64> start + ((bytes + LINE - 1) & ~(LINE - 1));
  if (end > <u64> untouched) extend(end);
  top = <usize> end;
  return start;
}

export function reserveZeros(bytes: u64): usize {
  const used = untouched, start = reserve(bytes);
  memory.fill(start, 0, min(top, used) - start);
  return start;
}

function extend(end: u64): void {
  if (end >= PAGE * PAGE) outOfMemory();
  const lacking = <i32> (end / PAGE) + 1 - memory.size();
  if (lacking > 0 && memory.grow(lacking + memory.size()) < 0 && memory.grow(lacking) < 0) {
    outOfMemory();
  }
  untouched = <usize> end;
}
