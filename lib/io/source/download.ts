/** The bytes behind a URL. */
import { InputError } from "../../errors.ts";
import { checkBytes } from "../limits.ts";
import { inflate } from "./compression.ts";
import { drain, type Intake } from "./intake.ts";

/** Told the bytes so far, and those in all if the server says. */
export type OnBytes = (received: number, total: number | undefined) => void;

export function isRemote(source: string | URL): boolean {
  return /^(https?:\/\/|data:|blob:)/i.test(`${source}`);
}

/** Gives up when nothing has come for `timeout` seconds. */
export async function download(
  url: string | URL,
  intake: Intake,
  timeout: number,
  onBytes?: OnBytes,
): Promise<Uint8Array> {
  const abandon = new AbortController(), { signal } = abandon;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wait = () => {
    clearTimeout(timer);
    const stalled = `the download stalled: nothing came for ${timeout} s (the option timeout)`;
    timer = setTimeout(() => abandon.abort(new InputError(stalled)), 1000 * timeout);
  };
  try {
    wait();
    // This stops fetch from expanding the body, which it does only to the end of one gzip member.
    const request = { signal, headers: { "accept-encoding": "identity" } };
    const { ok, status, statusText, headers, body } = await fetch(url, request);
    if (!ok) throw new InputError(`the server answered HTTP ${status} ${statusText}`.trim());
    const total = Number(headers.get("content-length")) || undefined;
    checkBytes(total ?? 0, intake.maxBytes);
    const bytes = !body ? new Uint8Array() : await drain(body, intake, (received) => {
      wait();
      onBytes?.(received, total);
    });
    // gzip tells itself by its first bytes, but these do not.
    const format = ({ br: "brotli", deflate: "zlib" } as const)[headers.get("content-encoding")!];
    return format ? await inflate(format, bytes, intake) : bytes;
  } catch (cause) {
    abandon.abort(cause);
    if (signal.reason instanceof InputError) throw signal.reason;
    const { message, cause: detail } = cause as Error;
    const fault = cause instanceof Deno.errors.NotCapable
      ? "Deno has no permission; run it with --allow-net"
      : `the download failed: ${detail instanceof Error ? detail.message : message}`;
    throw new InputError(fault, { cause });
  } finally {
    clearTimeout(timer);
  }
}
