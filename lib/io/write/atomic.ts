/** Writing a file so that a failure leaves the old one whole. */
import { fileURLToPath } from "node:url";
import { InputError, reject } from "../../errors.ts";
import { fileFault, toFile } from "../source/source.ts";

/** Text, which is written as UTF-8, or bytes; whole, or a piece at a time. */
type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** Writes a new file beside `path` and renames it into place. A failure is an `InputError`. */
export async function writeAtomically(path: string | URL, content: Content): Promise<void> {
  checkPath(path);
  try {
    const file = toFile(path), name = file instanceof URL ? fileURLToPath(file) : file;
    const old = await lookUp(name);
    // A pipe or a device has nothing to keep whole, and must not be replaced.
    if (old && !old.info.isFile) {
      const device = await Deno.open(name, { write: true });
      await pour(device, content).finally(() => device.close());
    } else await replace(old?.path ?? name, content, old?.info.mode ?? undefined);
  } catch (cause) {
    const hint = cause instanceof Deno.errors.NotCapable ? " for the file's whole folder" : "";
    throw new InputError(`cannot write ${path}: ${fileFault(cause, "write")}${hint}`, { cause });
  }
}

export function checkPath(path: unknown): void {
  if (!(path instanceof URL) && (typeof path !== "string" || path === "")) {
    reject("the path", "a file's name or a file: URL", path);
  }
}

/** The file at `path`, past any links, if it exists and we are allowed to look. */
async function lookUp(path: string): Promise<{ path: string; info: Deno.FileInfo } | undefined> {
  if ((await Deno.permissions.query({ name: "read", path })).state !== "granted") return;
  try {
    const info = await Deno.stat(path), { isSymlink } = await Deno.lstat(path);
    return { info, path: info.isFile && isSymlink ? await Deno.realPath(path) : path };
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

async function replace(path: string, content: Content, mode: number | undefined): Promise<void> {
  const draft = path.replace(/[^/\\]*$/, `.${crypto.randomUUID()}.tmp`);
  const file = await Deno.open(draft, { write: true, createNew: true, mode });
  try {
    await pour(file, content).then(() => file.sync()).finally(() => file.close());
    if (mode !== undefined) await Deno.chmod(draft, mode & 0o777);
    await Deno.rename(draft, path);
  } catch (error) {
    await Deno.remove(draft);
    throw error;
  }
}

async function pour(file: Deno.FsFile, content: Content): Promise<void> {
  const pieces = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  for (const piece of pieces) {
    const bytes = typeof piece === "string" ? new TextEncoder().encode(piece) : piece;
    for (let at = 0; at < bytes.length;) at += await file.write(bytes.subarray(at));
  }
}
