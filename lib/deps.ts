// Inline specifiers, because a notebook in another folder does not see our deno.json.
// deno-lint-ignore-file no-import-prefix

// @ts-types="npm:@types/ndarray@1.1.0"
import ndarray from "npm:ndarray@1.1.1";

export { ndarray };

/**
 * The package's own type, which `deno doc --lint` would otherwise take for a private one of ours.
 * @internal
 */
type Over<Storage extends ndarray.Data<number> = ndarray.Data<number>> = ndarray.NdArray<Storage>;

/** An ndarray of doubles: the form in which vectors and matrices come out. */
export type NdArray = Over<Float64Array>;

/** An ndarray over any numeric storage: the form in which they may go in. */
export type AnyNdArray = Over;
