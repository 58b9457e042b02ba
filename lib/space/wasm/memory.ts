/**
 * Memory for the kernels. Deno checks every access against the size of the memory, and if that can
 * change it fetches the size again after every store. A memory that has all 4 GiB from the start
 * is spared that, and costs only addresses until its pages are touched. But making one sets off a
 * collection of garbage, which a small problem does not repay.
 */

/** What build.ts writes to a binary.ts. */
export interface Program {
  BINARY: string;
  LEAST_PAGES_AT: number;
}

export const PAGE = 2 ** 16;
const ALL_PAGES = 2 ** 16;

/** A shared memory, and the kernels compiled for its kind. */
interface Store {
  memory: WebAssembly.Memory;
  module: WebAssembly.Module;
}

/** Windows sets aside real memory for pages that are never touched. */
let mayBeFixed = !navigator.platform?.startsWith("Win");
const fixedModules = new Map<Program, WebAssembly.Module>();
const growingModules = new Map<Program, WebAssembly.Module>();

function compile({ BINARY, LEAST_PAGES_AT }: Program, isFixed: boolean): WebAssembly.Module {
  const text = atob(BINARY), bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  // One page, in the three bytes that 65,536 took.
  if (!isFixed) bytes.set([0x81, 0x80, 0x00], LEAST_PAGES_AT);
  return new WebAssembly.Module(bytes);
}

function withPages(program: Program, initial: number): Store {
  const memory = new WebAssembly.Memory({ initial, maximum: ALL_PAGES, shared: true });
  const isFixed = initial === ALL_PAGES, modules = isFixed ? fixedModules : growingModules;
  if (!modules.has(program)) modules.set(program, compile(program, isFixed));
  return { memory, module: modules.get(program)! };
}

export const growingMemory = (program: Program, bytes: number): Store =>
  withPages(program, Math.ceil(bytes / PAGE));

/** Null where the machine is too small, or the process has a limit. */
export function fixedMemory(program: Program): Store | null {
  try {
    if (mayBeFixed) return withPages(program, ALL_PAGES);
  } catch {
    mayBeFixed = false;
  }
  return null;
}
