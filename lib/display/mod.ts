/** Every value draws itself in a notebook and prints itself in a script, once this is imported. */

import { observe } from "../solver/observer.ts";
import { listenForStop } from "./kernel.ts";
import { watched } from "./live.ts";
import { installViews } from "./show.ts";

installViews();
observe(watched);
listenForStop();

export type { PlotOptions } from "./chart/libraries.ts";
export type { Figure } from "./figure.ts";
export * as plot from "./plot/mod.ts";
export { show } from "./show.ts";
