/** A binary heap of the items 0 to n − 1, least key first, in which a key can be lowered. */
export class Heap {
  size = 0;
  private readonly items: Int32Array;
  private readonly keys: Float64Array;
  /** One more than an item's place, or 0 if it is not here. */
  private readonly place: Int32Array;

  constructor(n: number) {
    this.items = new Int32Array(n);
    this.keys = new Float64Array(n);
    this.place = new Int32Array(n);
  }

  /** Adds an item, or lowers its key. */
  offer(item: number, key: number): void {
    const { items, keys, place } = this;
    let at = place[item] > 0 ? place[item] - 1 : this.size++;
    while (at > 0) {
      const parent = at - 1 >> 1;
      if (keys[parent] <= key) break;
      keys[at] = keys[parent], place[items[at] = items[parent]] = at + 1;
      at = parent;
    }
    keys[at] = key, items[at] = item, place[item] = at + 1;
  }

  pop(): number {
    const { items, keys, place } = this;
    const top = items[0], size = --this.size, item = items[size], key = keys[size];
    let at = 0;
    for (let child = 1; child < size; at = child, child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child], place[items[at] = items[child]] = at + 1;
    }
    keys[at] = key, items[at] = item, place[item] = at + 1;
    place[top] = 0;
    return top;
  }

  clear(): void {
    while (this.size > 0) this.place[this.items[--this.size]] = 0;
  }
}
