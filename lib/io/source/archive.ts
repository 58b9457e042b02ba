/** Zip and tar archives, and which of their files is the matrix. */
import { Buffer } from "node:buffer";
import { InputError, quote } from "../../errors.ts";
import { tarLibrary, zipLibrary } from "../libraries.ts";
import { checkBytes } from "../limits.ts";
import { latest, listing, stem } from "../names.ts";
import { decode, normalizeText } from "../text/text.ts";
import { bunzip, unpacking } from "./compression.ts";
import { gather, type Intake } from "./intake.ts";

/** A file in an archive. */
export interface Member {
  name: string;
  read(screen?: Intake["screen"]): Promise<Uint8Array>;
}

const LITTER = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$)/;
const MATRIX_FILE = /\.(mtx|mm|hb|rb|[rcpi][suhzr]a|mat|np[yz]|petsc|[ct]sv)(\.gz|\.bz2)?$/i;
const TABLE_FILE = /\.[ct]sv(\.gz|\.bz2)?$/i;
/** A line of two or more numbers and nothing else. */
const ROW_OF_NUMBERS = /^[ \t]*[+-]?\.?\d[\d.edij+-]*([ \t,;|]+[+-]?\.?\d[\d.edij+-]*)+[ \t,;]*$/im;

// Zip's methods of compression.
const STORED = 0, DEFLATE = 8, DEFLATE64 = 9, BZIP2 = 12;
const UNREAD_METHODS: Record<number, string> = {
  14: "LZMA",
  93: "Zstandard",
  95: "xz",
  98: "PPMd",
};

export async function openZip(bytes: Uint8Array, maxBytes: number): Promise<Member[]> {
  const { ZipReader, Uint8ArrayReader, Uint8ArrayWriter } = await zipLibrary();
  const options = { useWebWorkers: false, checkCrc32: true };
  const reader = new ZipReader(new Uint8ArrayReader(bytes), options);
  let claimed = 0;
  return latest((await unpacking("zip", () => reader.getEntries())).flatMap((entry): Member[] => {
    if (entry.directory || LITTER.test(entry.filename)) return [];
    let counted = false;
    const read = async (intake: Intake) => {
      const method = entry.compressionMethod;
      if (entry.encrypted) throw new InputError("the zip archive is encrypted; unpack it first");
      if (!counted) checkBytes(claimed += entry.uncompressedSize, maxBytes);
      counted = true;
      if (method === BZIP2) {
        const raw = { passThrough: true, checkCrc32: false };
        return bunzip(await entry.getData(new Uint8ArrayWriter(), raw), intake);
      }
      if (![STORED, DEFLATE, DEFLATE64].includes(method)) {
        const name = UNREAD_METHODS[method] ?? `its method ${method}`;
        throw new InputError(`the zip archive is compressed with ${name}; unpack it first`);
      }
      return gather((write) => entry.getData(new WritableStream({ write })), intake);
    };
    return [{
      name: entry.filename,
      read: (screen) => unpacking("zip", () => read({ maxBytes, screen })),
    }];
  }));
}

export async function openTar(bytes: Uint8Array): Promise<Member[]> {
  const { unpackTar } = await tarLibrary();
  const files = (await unpacking("tar", () => unpackTar(bytes, { strict: true })))
    .filter(({ header }) => header.type === "file" && !LITTER.test(header.name));
  return latest(files.map(({ header, data }) => ({
    name: header.name,
    read: () => Promise.resolve(data ?? new Uint8Array()),
  })));
}

/** The start of a file, without expanding the rest. */
export async function headOf({ read }: Member): Promise<Uint8Array> {
  let head: Uint8Array | undefined;
  const stop = (bytes: Uint8Array) => {
    head = Buffer.from(bytes);
    throw new InputError("that is enough");
  };
  return await read(stop).catch((error) => head ?? Promise.reject(error));
}

export async function chooseMember(members: Member[], wanted: string | undefined): Promise<Member> {
  if (members.length === 0) throw new InputError("the archive holds no file");
  const clues: ((name: string) => boolean)[] = wanted !== undefined
    ? [(name) => name === wanted, (name) => name.endsWith(`/${wanted}`)]
    : [
      () => true,
      (name) => MATRIX_FILE.test(name),
      // SuiteSparse puts NAME/NAME.mtx beside NAME/NAME_b.mtx and the like.
      (name) => MATRIX_FILE.test(name) && name.split("/").at(-2) === stem(name),
    ];
  for (const clue of clues) {
    const matches = members.filter(({ name }) => clue(name));
    if (matches.length !== 1) continue;
    if (wanted !== undefined || !await hasRival(matches[0], members)) return matches[0];
  }
  const fault = wanted === undefined ? "several files" : `no single file ${quote(wanted)}`;
  throw new InputError(
    `the archive holds ${fault}; set the option member to one of ${listing(members)}`,
  );
}

/** A .csv may hold anything, so its name gives it no right over another table of numbers. */
async function hasRival(chosen: Member, members: Member[]): Promise<boolean> {
  if (!TABLE_FILE.test(chosen.name)) return false;
  for (const other of members.filter(({ name }) => !MATRIX_FILE.test(name))) {
    if (other !== chosen && ROW_OF_NUMBERS.test(await startOf(other))) return true;
  }
  return false;
}

async function startOf(member: Member): Promise<string> {
  return decode(normalizeText((await headOf(member)).subarray(0, 2 ** 12)));
}
