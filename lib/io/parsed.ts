/** What a parser hands back. */
import type { Reading } from "../operators/reading.ts";
import type { Csr } from "../space/csr.ts";
import type { Entries } from "./entries.ts";

/**
 * What a file says of the entries that mirror those it lists.
 * - `whole`: there are none.
 * - `mirrored`: they were implied, and the parser has added them.
 * - `implied`: they are implied, if the file does not list them too.
 * - `directed`: there are none, since the graph is directed.
 * - `unsaid`: the file has no way to say.
 */
export type Storage = "whole" | "mirrored" | "implied" | "directed" | "unsaid";

export interface Parsed extends Partial<Omit<Reading, "summary" | "mirrored">> {
  entries: Entries | Csr;
  format: string;
  layout: Reading["layout"];
  /** By default, `whole`. */
  storage?: Storage;
  name?: string;
  comments?: string[];
  /** Further choices that the parser made, as phrases for the summary. */
  notes?: string[];
  /** Warnings that a Hermitian matrix makes needless. */
  unlessHermitian?: string[];
}
