/** Libraries that only some files need, each loaded on first use. */
// deno-lint-ignore-file no-import-prefix

export const zipLibrary = () => import("npm:@zip.js/zip.js@2.24.0");

export const tarLibrary = () => import("npm:modern-tar@0.8.6");

// The last two ship no types, so these say what we use of them.

interface Bzip2 {
  decode(
    input: { readByte(): number; read(into: Uint8Array, at: number, length: number): number },
    output: { writeByte(byte: number): void },
  ): void;
}

export const bzip2Library = async (): Promise<Bzip2> =>
  (await import("npm:seek-bzip@2.0.0")).default;

interface Csv {
  parse(text: string, config: {
    delimiter: string;
    newline: string;
    step(row: { data: string[]; errors: unknown[] }): void;
  }): void;
}

export const csvLibrary = async (): Promise<Csv> => (await import("npm:papaparse@5.7.1")).default;
