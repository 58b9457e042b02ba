/** The notebook's kernel, and its stop button. */

/** The kernel, or null in a script, where merely asking for it throws. */
export function kernel(): typeof Deno.jupyter | null {
  try {
    return Deno.jupyter ?? null;
  } catch {
    return null;
  }
}

let presses = 0;

/**
 * The button sends SIGINT, and unheard, that would end the kernel with all its variables. So the
 * listener stays for good, even though a press at an idle kernel has nothing to stop.
 */
export function listenForStop(): void {
  if (kernel()) Deno.addSignalListener("SIGINT", () => void presses++);
}

/**
 * A check that throws once the button has been pressed. Earlier presses do not count, for nothing
 * tells us whether they were meant for this cell. A press arrives when the event loop next turns,
 * which in a loop of our calls is inside one of them.
 */
export function stopCheck(what: string): () => void {
  const before = presses;
  return () => {
    if (presses > before) throw new Error(`${what} was interrupted`);
  };
}
