import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { pathToFileURL } from "node:url";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { readMatrix, writeMatrix } from "../../lib/io/mod.ts";
import { BOEING, fails, inFolder, MARKET, read, refuses, rowsOf, SMALL } from "./helpers.ts";

Deno.test("paths and file: URLs, whatever the extension", () =>
  inFolder(async (folder) => {
    const path = `${folder}/my matrix.csv`, url = pathToFileURL(path);
    await Deno.writeFile(path, gzipSync(MARKET));
    for (const source of [path, url, url.href]) {
      const A = await readMatrix(source);
      assert.deepEqual([A.name, rowsOf(A)], ["my matrix", SMALL]);
    }
    await fails(readMatrix(`${folder}/absent.mtx`), /absent.mtx: there is no such file/);
    await fails(readMatrix(folder), /a folder/);
    await fails(readMatrix(path, { maxBytes: 10 }), /limit of 10 bytes/);
  }));

Deno.test("URLs", async () => {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const endless = () => new ReadableStream({ pull: (out) => out.enqueue(new Uint8Array(1e4)) });
    const routes = {
      "/small.mtx.gz": () => new Response(gzipSync(MARKET)),
      "/moved": () => Response.redirect(new URL("/small.mtx.gz", url)),
      "/page": () => new Response("\n<!DOCTYPE html><html><body>1 2</body></html>"),
      "/members": () => {
        const members = [MARKET.slice(0, 60), MARKET.slice(60)].map((part) => gzipSync(part));
        return new Response(Buffer.concat(members), { headers: { "content-encoding": "gzip" } });
      },
      "/brotli": () =>
        new Response(brotliCompressSync(MARKET), { headers: { "content-encoding": "br" } }),
      "/stalls": () =>
        new Response(new ReadableStream({ start: (out) => out.enqueue(new Uint8Array(9)) })),
      "/endless": () => new Response(endless()),
    };
    return routes[new URL(url).pathname]?.() ?? new Response("gone", { status: 404 });
  });
  const origin = `http://127.0.0.1:${server.addr.port}`;
  try {
    const A = await readMatrix(new URL(`${origin}/small.mtx.gz?raw=true`));
    assert.deepEqual([A.name, rowsOf(A)], ["small", SMALL]);
    for (const route of ["moved", "members", "brotli"]) {
      assert.deepEqual(rowsOf(await readMatrix(`${origin}/${route}`)), SMALL);
    }
    await fails(
      readMatrix(`${origin}/stalls`, { timeout: 0.1 }),
      /stalled: nothing came for 0.1 s/,
    );
    await fails(
      readMatrix(`${origin}/absent?token=secret`),
      /absent: the server answered HTTP 404/,
    );
    await fails(readMatrix(`${origin}/page`), /an HTML or XML page/);
    await fails(readMatrix(`${origin}/endless`, { maxBytes: 1e5 }), /past the limit/);
  } finally {
    await server.shutdown();
  }
  await fails(readMatrix(`${origin}/small.mtx.gz`), /the download failed/);
});

Deno.test("bytes need no permission, and a missing one is named", () =>
  inFolder(async (folder) => {
    await writeMatrix(`${folder}/A.npz`, await read(MARKET));
    const files = [await Deno.readFile(`${folder}/A.npz`), gzipSync("1.5,2\n3,4\n")];
    const module = new URL("../../lib/io/mod.ts", import.meta.url);
    await Deno.writeTextFile(
      `${folder}/main.ts`,
      `import { readMatrix, writeMatrix } from "${module}";
      let A;
      for (const file of ${JSON.stringify(files.map((file) => [...file]))}) {
        console.log((A = await readMatrix(new Uint8Array(file))).n);
      }
      const report = (error) => console.log(error.message);
      await readMatrix("A.npz").catch(report);
      await readMatrix("http://127.0.0.1/A.npz").catch(report);
      await writeMatrix("B.npz", A).catch(report);`,
    );
    const options = { args: ["run", "-q", "--no-prompt", "main.ts"], cwd: folder };
    const { stdout, stderr } = await new Deno.Command(Deno.execPath(), options).output();
    assert.equal(new TextDecoder().decode(stderr), "");
    assert.match(
      new TextDecoder().decode(stdout),
      /3.*\n.*2.*\n.*--allow-read\n.*--allow-net\n.*--allow-write/,
    );
  }));

Deno.test("claims past the limits are refused", async () => {
  await refuses(MARKET.replace("3 3 4", "2e9 2e9 4"), /line 3: .* limit of 100000000 rows/);
  await refuses(MARKET.replace("3 3 4", "3 3 9000000000"), /line 3: .* limit of 500000000/);
  await refuses(MARKET.replace("3 3 4", "3 3 400000000"), /ends after 4 of its 400000000/);
  await refuses("%%MatrixMarket matrix array real general\n99999 99999\n", /past the limit/);
  await refuses(BOEING.replace(/ {8}4(?= +0\n\()/, "400000000"), /line 3: .* too short/);
  await refuses(MARKET.replace("3 3 4", "1e8 1e8 4"), /line 3: .* only 4 entries; .* limit/);
  await refuses("0 0 1\n9e7 9e7 1\n", /only 2 entries; .* limit/);
  await refuses("0 0 1\n5e9 5e9 1\n", /past the limit/);
  await refuses(gzipSync(new Uint8Array(1e7)), /limit of 1000000 bytes/, { maxBytes: 1e6 });
  await refuses([1, 2, 3, 4, 5].reduce((inner) => gzipSync(inner), MARKET), /more than 4 times/);
});

Deno.test("a huge .npy is refused by its header, before the rest is read", () =>
  inFolder(async (folder) => {
    const header = "{'descr': '|u1', 'fortran_order': False, 'shape': (45000, 45000), }";
    const start = Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(118)}`, "latin1");
    // The rest is missing, which would be the complaint if it were looked at.
    const file = Buffer.concat([start, new Uint8Array(2 ** 21)]), path = `${folder}/A.npy`;
    await Deno.writeFile(path, file);
    await fails(readMatrix(path), /2025000000 entries are past the limit/);
    await refuses(gzipSync(file).subarray(0, -20), /2025000000 entries are past the limit/);
  }));

Deno.test("formats that we do not read are named", async () => {
  const latin1 = (text) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
  await refuses("MATLAB 7.3 MAT-file".padEnd(124) + "\0\x02IM", /MATLAB 7.3 .* "-v7"/);
  await refuses(latin1("\x89HDF\r\n\x1a\n"), /HDF5/);
  await refuses(latin1("\xfd7zXZ\0"), /unxz/);
  await refuses("# Created by Octave 8\n# name: A\n1 1 1\n", /Octave/);
  await refuses(
    "$ punch\nDMIG    KAAX           0       6       2\n",
    /Nastran's DMIG.* pyNastran/,
  );
  await refuses("Mat Object: 1 MPI process\n  type: seqaij\nrow 0: (0, 2.)\n", /ascii_matlab/);
  await refuses("[[1, 2], [3, 4]]", /JSON/);
  await refuses(latin1("\x01\x02\x03\0\0\x07\x08\x09\x01\x01\x01\x01"), /binary/);
  await refuses("", /empty/);
});

Deno.test("bad arguments", async () => {
  for (const source of [undefined, 3, "", MARKET, [1]]) {
    await fails(readMatrix(source), /the source/);
  }
  await refuses(MARKET, /unknown key "bse"/, { bse: 1 });
  await refuses(MARKET, /base must be one of 0, 1, but is 2/, { base: 2 });
});
