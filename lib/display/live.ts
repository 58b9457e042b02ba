/** In a notebook, a long call shows how far it has come, and heeds the stop button. */

import type { Watch } from "../solver/observer.ts";
import { lightBundle } from "./bundle.ts";
import { kernel, stopCheck } from "./kernel.ts";
import type { View } from "./view.ts";
import { endView, progressView, UNFINISHED } from "./views/progress.ts";

/** A call shorter than this shows nothing. */
const QUIET_MS = 700;
const PERIOD_MS = 250;

/**
 * Runs `task` with one output that is redrawn in place. The solve itself calls for each drawing,
 * since a timer would get no say in when the solve pauses.
 */
export async function watched<T>(task: (watch?: Watch) => Promise<T>): Promise<T> {
  const jupyter = kernel();
  if (!jupyter) return await task();
  const display_id = crypto.randomUUID(), heedStop = stopCheck("the solve");
  let update = false, due = performance.now() + QUIET_MS;
  const post = async (view: View): Promise<void> => {
    await jupyter.display(await lightBundle(view), { raw: true, display_id, update });
    update = true;
  };
  let last = UNFINISHED;
  try {
    const outcome = await task(async (progress) => {
      heedStop();
      if (performance.now() < due) return;
      await post(progressView(progress));
      due = performance.now() + PERIOD_MS;
    });
    // A press that came after the last watch must still end the loop that this call is in.
    heedStop();
    last = endView(outcome);
    return outcome;
  } finally {
    if (update) await post(last);
  }
}
