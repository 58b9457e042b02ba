/** Every value draws itself in a notebook and prints itself in a script, once this is imported. */

import { installViews } from "./show.ts";

installViews();

export type { PlotOptions } from "./chart/libraries.ts";
export type { Figure } from "./figure.ts";
export { eigs, verify } from "./live.ts";
export * as plot from "./plot/mod.ts";
export { show } from "./show.ts";
