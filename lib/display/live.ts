/** In a notebook, a long solve shows how far it has come. */

import type { Watch } from "../solver/observer.ts";
import type { Result } from "../solver/records.ts";
import { bundle, kernel } from "./show.ts";
import type { View } from "./view.ts";
import { endView, progressView } from "./views/progress.ts";

/** A solve shorter than this shows nothing. */
const QUIET_MS = 700;
const PERIOD_MS = 250;

/**
 * Runs `task` with one output that is redrawn in place. The solve itself calls for each drawing,
 * since a timer would get no say in when the solve pauses.
 */
export async function watched(task: (watch?: Watch) => Promise<Result>): Promise<Result> {
  const jupyter = kernel();
  if (!jupyter) return await task();
  const display_id = crypto.randomUUID();
  let update = false, due = performance.now() + QUIET_MS;
  const post = async (view: View): Promise<void> => {
    await jupyter.display(await bundle(view), { raw: true, display_id, update });
    update = true;
  };
  // Jupyter's stop button sends SIGINT by default, and unheard, that would end the whole kernel.
  let interrupted = false;
  const interrupt = (): void => void (interrupted = true);
  Deno.addSignalListener("SIGINT", interrupt);
  let result: Result | null = null;
  try {
    return result = await task(async (progress) => {
      if (interrupted) throw new Error("the solve was interrupted");
      if (performance.now() < due) return;
      await post(progressView(progress));
      due = performance.now() + PERIOD_MS;
    });
  } finally {
    Deno.removeSignalListener("SIGINT", interrupt);
    if (update) await post(endView(result));
  }
}
