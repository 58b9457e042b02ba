/** Zip and tar archives, and which of their files is the matrix. */
import { InputError, quote } from "../../errors.ts";
import { gather, unpacking } from "./compression.ts";
import { tarLibrary, zipLibrary } from "../libraries.ts";
import { checkBytes } from "../limits.ts";
import { listing, stem } from "../names.ts";

/** A file in an archive. */
export interface Member {
  name: string;
  read(): Promise<Uint8Array>;
}

const LITTER = /(^|\/)(__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$)/;
const MATRIX_FILE = /\.(mtx|mm|hb|rb|[rcpi][suhzr]a|mat|np[yz]|[ct]sv)(\.gz|\.bz2)?$/i;

export async function openZip(bytes: Uint8Array, maxBytes: number): Promise<Member[]> {
  const { ZipReader, Uint8ArrayReader } = await zipLibrary();
  const options = { useWebWorkers: false, checkCrc32: true };
  const reader = new ZipReader(new Uint8ArrayReader(bytes), options);
  let claimed = 0;
  return (await unpacking("zip", () => reader.getEntries())).flatMap((entry) => {
    if (entry.directory || LITTER.test(entry.filename)) return [];
    const read = () => {
      if (entry.encrypted) throw new InputError("the zip archive is encrypted; unpack it first");
      checkBytes(claimed += entry.uncompressedSize, maxBytes);
      return gather((write) => entry.getData(new WritableStream({ write })), maxBytes);
    };
    return { name: entry.filename, read: () => unpacking("zip", read) };
  });
}

export async function openTar(bytes: Uint8Array): Promise<Member[]> {
  const { unpackTar } = await tarLibrary();
  return (await unpacking("tar", () => unpackTar(bytes, { strict: true })))
    .filter(({ header }) => header.type === "file" && !LITTER.test(header.name))
    .map(({ header, data }) => ({
      name: header.name,
      read: () => Promise.resolve(data ?? new Uint8Array()),
    }));
}

export function chooseMember(members: Member[], wanted: string | undefined): Member {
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
    if (matches.length === 1) return matches[0];
  }
  const fault = wanted === undefined ? "several files" : `no single file ${quote(wanted)}`;
  throw new InputError(
    `the archive holds ${fault}; set the option member to one of ${listing(members)}`,
  );
}
