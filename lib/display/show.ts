/** The way into a notebook's output and into `console.log`. */

import { bundle } from "./bundle.ts";
import { kernel, stopCheck } from "./kernel.ts";
import { headline, toText, viewText } from "./text.ts";
import { viewOf, VIEWS } from "./views/mod.ts";

const FLUSH_MS = 25;

/** The layers that define these classes know nothing of display, so it is added from here. */
export function installViews(): void {
  for (const { kind } of VIEWS) {
    const methods = {
      [Symbol.for("Jupyter.display")]() {
        return bundle(viewOf(this)!);
      },
      [Symbol.for("Deno.customInspect")](_: unknown, options?: { indentationLvl?: number }) {
        // Inside an array or an object, one line is enough.
        const view = viewOf(this)!;
        return options?.indentationLvl ? `[${headline(view)}]` : viewText(view);
      },
    };
    for (const key of Object.getOwnPropertySymbols(methods)) {
      Object.defineProperty(kind.prototype, key, { value: methods[key], configurable: true });
    }
  }
}

/**
 * Draws each value in a notebook, or prints it in a script. Unlike a cell's last expression, it
 * works anywhere in a cell, loops included. A list of plain objects becomes a table.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, show } from "../../mod.ts";
 *
 * const A = gallery.convectionDiffusion(20);
 * await show(A, gmresPolynomial(A, { degree: 5 }));
 * ```
 */
export async function show(...values: unknown[]): Promise<void> {
  const jupyter = kernel(), heedStop = stopCheck("show");
  for (const pending of values) {
    const value = await pending, view = viewOf(value);
    if (!jupyter || typeof value !== "object" || value === null) {
      console.log("%s", typeof value === "string" ? value : toText(value));
    } else await jupyter.display(view ? await bundle(view) : value, { raw: view !== undefined });
  }
  // The kernel can report a cell's end before its last output has left, and then that is dropped.
  if (jupyter) await new Promise((resume) => setTimeout(resume, FLUSH_MS));
  heedStop();
}
