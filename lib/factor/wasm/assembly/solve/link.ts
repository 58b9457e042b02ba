// Prepares the factors for solves. Each pivot gets a slot in the solution, those of a panel side by
// side. Rows that a piece shares with later ones get private slots, its ghosts, which its parent
// adds up in a fixed order. So pieces can be solved at once, with the same bits as one by one.

import { L } from "../../format";
import { Header, triangleBytes, vectorsOf } from "../numeric/panels";
import { Piece, system } from "../records";
import { entry, get, item, put, real, setItem } from "../scalar";

/** A panel as a solve sees it. */
@unmanaged
export class Panel {
  triangle: usize;
  end: usize;
  x: usize;
  vectors: i32;
}

/** A pivot of order two: the addresses of its slots, and its inverse [first, c̄; c, second]. */
@unmanaged
export class Pair {
  x: usize;
  y: usize;
  first: f64;
  second: f64;
  coupling: v128;
}

export function setSolution(t: Piece, x: usize, diagonal: usize, pairList: usize): void {
  t.x = x, t.diagonal = diagonal, t.pairList = pairList;
}

export function setSide(t: Piece, side: i32, panels: usize, links: usize, count: i32): void {
  if (side == L) t.panelsL = panels, t.linksL = links;
  else t.panelsW = panels, t.linksW = links;
  t.links = count;
}

/** Adds the panels stored in a range to the list that has reached `next`; returns its new end. */
export function listPanels(from: usize, to: usize, next: usize): usize {
  for (let p = from; p < to; p = changetype<Header>(p).end, next += offsetof<Panel>()) {
    changetype<Panel>(next).triangle = p;
  }
  return next;
}

/** Gives the pivots their slots, by label in `slots`, and then points the rows at theirs. */
export function linkPanels<T>(t: Piece, side: i32, slots: usize): void {
  const list = side == L ? t.panelsL : t.panelsW, end = list + <usize> t.panels * offsetof<Panel>();
  for (let p = list, x = t.x; p < end; p += offsetof<Panel>()) {
    const panel = changetype<Panel>(p), header = changetype<Header>(panel.triangle);
    panel.x = x, panel.end = header.end, panel.vectors = vectorsOf<T>(header.width);
    for (let i = 0; i < header.width; i++) {
      setItem<usize>(slots, item<i32>(header.labels, i), entry<T>(x, i));
    }
    x += 16 * panel.vectors;
  }
  for (let p = list, pairs = t.pairList; p < end; p += offsetof<Panel>()) {
    const panel = changetype<Panel>(p), header = changetype<Header>(panel.triangle);
    if (side == L) pairs = gatherPivots<T>(t, header, slots, pairs);
    panel.triangle = header.triangle;
    const step = <usize> panel.vectors * 16 + 4, last = panel.end;
    for (let row = panel.triangle + triangleBytes<T>(panel.vectors); row < last; row += step) {
      store<usize>(row, item<usize>(slots, load<i32>(row)));
    }
  }
}

/** Files D⁻¹ by slot for a panel. Pivots of order two go on a list, whose new end is returned. */
function gatherPivots<T>(t: Piece, header: Header, slots: usize, pairs: usize): usize {
  const s = system();
  for (let i = 0; i < header.width; i++) {
    const label = item<i32>(header.labels, i), partner = item<i32>(s.partner, label);
    const x = item<usize>(slots, label), inverse = entry<T>(s.inverse, label);
    if (partner >= 0) {
      const pair = changetype<Pair>(pairs), other = entry<T>(s.inverse, partner);
      pair.x = x, pair.y = item<usize>(slots, partner);
      pair.first = load<f64>(inverse), pair.second = load<f64>(other);
      pair.coupling = get<T>(entry<T>(s.coupling, label));
      put<T>(inverse, real<T>(1)), put<T>(other, real<T>(1));
      pairs += offsetof<Pair>();
    }
    put<T>(t.diagonal + (x - t.x), get<T>(inverse));
  }
  return pairs;
}
