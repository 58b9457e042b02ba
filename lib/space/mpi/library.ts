/**
 * The MPI library, through Deno's FFI. There are two binary interfaces: Open MPI's handles are the
 * addresses of symbols, and MPICH's are fixed integers.
 */

import { InputError } from "../../errors.ts";

export type Handle = Deno.PointerValue | number;

/** Each handle that we use: Open MPI's symbol, and MPICH's number. */
const HANDLES = {
  world: ["ompi_mpi_comm_world", 0x44000000],
  byte: ["ompi_mpi_byte", 0x4c00010d],
  double: ["ompi_mpi_double", 0x4c00080b],
  max: ["ompi_mpi_op_max", 0x58000001],
  sum: ["ompi_mpi_op_sum", 0x58000003],
  errorsReturn: ["ompi_mpi_errors_return", 0x54000001],
} as const;

/** The parameters of each function: an array, an integer, a handle or a pointer. */
const FUNCTIONS = {
  Init_thread: "ppia",
  Finalize: "",
  Abort: "hi",
  Comm_rank: "ha",
  Comm_size: "ha",
  Comm_dup: "ha",
  Comm_set_errhandler: "hh",
  Error_string: "iaa",
  Get_processor_name: "aa",
  Iallreduce: "aaihhha",
  Iallgather: "aihaihha",
  Ialltoall: "aihaihha",
  Isend: "aihiiha",
  Irecv: "aihiiha",
  Testall: "iaap",
} as const;

export interface Library {
  /** Each returns 0, or the code of an error. */
  readonly call: Record<keyof typeof FUNCTIONS, (...args: unknown[]) => number>;
  readonly handles: Record<keyof typeof HANDLES, Handle>;
  readonly handleBytes: number;
  /** MPI_STATUSES_IGNORE. */
  readonly noStatuses: Deno.PointerValue;
  /** The handle that a function has written. */
  handleIn(bytes: Uint8Array): Handle;
  /** Writes a bit for each core that this process may use, where the system tells. */
  affinity(mask: Uint8Array): void;
}

const OPEN_MPI = ["libmpi.so.40", "libmpi.40.dylib"];
/** Intel MPI and MVAPICH have MPICH's interface, under the second name. */
const MPICH = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

const allowed = (name: "ffi" | "env"): boolean =>
  Deno.permissions.querySync({ name }).state === "granted";

/** What the launcher says of this process, or null if there is none or we may not ask. */
export function launched(): { rank: number; size: number; files: string[] } | null {
  if (!allowed("env")) return null;
  for (const [prefix, files] of [["OMPI_COMM_WORLD", OPEN_MPI], ["PMI", MPICH]] as const) {
    const [rank, size] = ["RANK", "SIZE"].map((name) => Deno.env.get(`${prefix}_${name}`));
    if (rank && size) return { rank: +rank, size: +size, files };
  }
  return null;
}

function bind(file: string): Library {
  const { symbols: found } = Deno.dlopen(
    file,
    Object.fromEntries(
      Object.values(HANDLES).map(([name]) => [name, { type: "pointer", optional: true } as const]),
    ),
  );
  const isOpenMpi = Boolean(found[HANDLES.world[0]]);
  const types = { a: "buffer", i: "i32", h: isOpenMpi ? "pointer" : "i32", p: "pointer" } as const;
  const signature = (letters: string) => ({
    parameters: [...letters].map((letter) => types[letter as keyof typeof types]),
    result: "i32" as const,
  });
  const { symbols } = Deno.dlopen(file, {
    ...Object.fromEntries(
      Object.entries(FUNCTIONS).map(([name, letters]) => [
        name,
        { name: `MPI_${name}`, ...signature(letters) },
      ]),
    ),
    sched_getaffinity: { parameters: ["i32", "usize", "buffer"], result: "i32", optional: true },
  });
  return {
    call: symbols as unknown as Library["call"],
    handles: Object.fromEntries(
      Object.entries(HANDLES).map(([key, [name, id]]) => [key, isOpenMpi ? found[name] : id]),
    ) as Library["handles"],
    handleBytes: isOpenMpi ? 8 : 4,
    noStatuses: Deno.UnsafePointer.create(isOpenMpi ? 0n : 1n),
    handleIn: ({ buffer }) =>
      isOpenMpi
        ? Deno.UnsafePointer.create(new BigUint64Array(buffer)[0])
        : new Int32Array(buffer)[0],
    affinity: (mask) => void symbols.sched_getaffinity?.(0, BigInt(mask.length), mask),
  };
}

/** The library that POLYARNOLDI_MPI names, or else the launcher's, or else any. */
export function loadLibrary(): Library {
  if (!allowed("ffi") || !allowed("env")) {
    throw new InputError("MPI needs two permissions: run Deno with --allow-ffi --allow-env, or -A");
  }
  const named = Deno.env.get("POLYARNOLDI_MPI");
  const causes: string[] = [];
  for (const file of named ? [named] : launched()?.files ?? [...OPEN_MPI, ...MPICH]) {
    try {
      return bind(file);
    } catch (error) {
      causes.push((error as Error).message.replace(/^(Could not open library: )+/, ""));
    }
  }
  throw new InputError(
    `cannot load an MPI library (${causes[0]}). Install Open MPI or MPICH (in Debian, ` +
      "openmpi-bin or mpich), or set POLYARNOLDI_MPI to the path of its library",
  );
}
