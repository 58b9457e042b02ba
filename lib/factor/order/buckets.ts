/** Items 0 to n − 1 filed under small whole keys: last in, first out within a key. */
export class Buckets {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  /** The item before, or −1 − key for the first under a key. */
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(n: number, maxKey: number) {
    this.head = new Int32Array(maxKey + 1).fill(-1);
    this.next = new Int32Array(n);
    this.previous = new Int32Array(n);
  }

  insert(i: number, key: number): void {
    const first = this.head[key];
    if (first >= 0) this.previous[first] = i;
    this.next[i] = first;
    this.previous[i] = -1 - key;
    this.head[key] = i;
    if (key < this.lowest) this.lowest = key;
  }

  remove(i: number): void {
    const before = this.previous[i], after = this.next[i];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[-1 - before] = after;
  }

  /** Removes an item with the lowest key. There must be one. */
  pop(): number {
    while (this.head[this.lowest] < 0) this.lowest++;
    const i = this.head[this.lowest];
    this.remove(i);
    return i;
  }
}
