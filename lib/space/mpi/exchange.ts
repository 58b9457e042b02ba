/** Moves the layers of vectors between neighbours, in one message for each neighbour. */

import type { Counters } from "../space.ts";
import type { Share } from "./share.ts";
import { Slots } from "./slots.ts";
import { doubles, type Message, type World } from "./world.ts";

/** The real or the imaginary part of a vector, and how many of its layers are wanted. */
export interface Parcel {
  plane: Float64Array;
  depth: number;
}

/** The traffic with one neighbour in one direction. */
interface Link {
  rank: number;
  layers: Slots[];
  buffer: Float64Array;
}

/** Calls `move` for each layer of each parcel with its place in a message, and returns the size. */
function walk(
  { layers }: Link,
  parcels: readonly Parcel[],
  move?: (slots: Slots, plane: Float64Array, at: number) => void,
): number {
  let at = 0;
  for (const { plane, depth } of parcels) {
    for (let d = 0; d < depth; at += layers[d++].length) move?.(layers[d], plane, at);
  }
  return at;
}

export class Exchange {
  readonly #world: World;
  readonly #out: Link[];
  readonly #in: Link[];
  /** The same as `#in`, but into an array that holds layer 1 alone. */
  readonly #aside: Link[];
  /** The messages of all ranks in an exchange of each depth. */
  readonly #messages: number[];

  /** `placeOf` tells where a vector keeps an index. */
  constructor(
    home: Share,
    layers: readonly Int32Array[],
    placeOf: (index: number) => number,
    private readonly counters: Counters,
  ) {
    const { world, owned } = home, requests = layers.map((layer) => home.request(layer));
    const links = (lists: (rank: number) => Int32Array[]): Link[] =>
      Array.from({ length: world.size }, (_, rank) => ({ rank, lists: lists(rank) }))
        .filter(({ lists }) => lists.some(({ length }) => length > 0))
        .map(({ rank, lists }) => ({
          rank,
          layers: lists.map((list) => new Slots(list)),
          buffer: doubles(0),
        }));
    this.#world = world;
    this.#out = links((r) => requests.map(({ to }) => to[r].map((k) => placeOf(owned[k]))));
    this.#aside = links((r) => requests.slice(0, 1).map(({ from }) => from[r]));
    this.#in = layers.length < 2
      ? []
      : links((r) => requests.map(({ from }, d) => from[r].map((k) => placeOf(layers[d][k]))));
    this.#messages = layers.map((_, d) =>
      this.#out.filter((link) => link.layers.slice(0, d + 1).some(({ length }) => length)).length
    );
    world.reduce("sum", this.#messages);
  }

  /**
   * Starts to send, and returns the function that waits for the layers and stores them: in the
   * parcels' own planes, or else layer 1 of each in one of `aside`.
   */
  start(parcels: readonly Parcel[], aside?: readonly Float64Array[]): () => void {
    const message = (link: Link): Message => {
      const size = walk(link, parcels);
      if (link.buffer.length < size) link.buffer = doubles(size);
      return [link.rank, link.buffer.subarray(0, size)];
    };
    const incoming = aside ? this.#aside : this.#in, sends = this.#out.map(message);
    for (const link of this.#out) {
      walk(link, parcels, (slots, plane, at) => slots.gather(plane, link.buffer, at));
    }
    const pending = this.#world.post(sends, incoming.map(message));
    this.counters.messages += this.#messages[Math.max(...parcels.map(({ depth }) => depth)) - 1];
    const targets = aside?.map((plane) => ({ plane, depth: 1 })) ?? parcels;
    return () => {
      this.#world.wait(pending);
      for (const link of incoming) {
        walk(link, targets, (slots, plane, at) => slots.scatter(plane, link.buffer, at));
      }
    };
  }
}
