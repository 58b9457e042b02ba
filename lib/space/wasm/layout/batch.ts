/** The records of one kind in the tile being written. */
export class Batch {
  indices: Int32Array = new Int32Array(16);
  values: Float64Array = new Float64Array(8);
  indexCount = 0;
  valueCount = 0;

  /** Appends room to the indices, and returns where it starts. */
  extendIndices(count: number): number {
    const start = this.indexCount;
    this.indexCount += count;
    if (this.indexCount > this.indices.length) {
      const indices = new Int32Array(2 * this.indexCount);
      indices.set(this.indices);
      this.indices = indices;
    }
    return start;
  }

  /** Appends zeros to the values, and returns where they start. */
  extendValues(count: number): number {
    const start = this.valueCount;
    this.valueCount += count;
    if (this.valueCount > this.values.length) {
      const values = new Float64Array(2 * this.valueCount);
      values.set(this.values);
      this.values = values;
    }
    return start;
  }

  push(index: number): void {
    const at = this.extendIndices(1);
    this.indices[at] = index;
  }

  clear(): void {
    this.values.fill(0, 0, this.valueCount);
    this.indexCount = this.valueCount = 0;
  }
}
