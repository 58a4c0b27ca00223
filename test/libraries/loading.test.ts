// Debian's libraries beside the copies in Node's executable. Nothing here opens a socket.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { printed, workshop } from "../loading/support.js";
import { generateBinding } from "../support/generate.js";

const node = realpathSync(process.execPath);

const shop = workshop();
const bound = async (name, header, lib) => {
  const { url } = await generateBinding({ name, header, library: { names: [lib] } });
  return `await import(${JSON.stringify(url)})`;
};
const [zlib, ssl, errors, uv, curl] = [
  await bound("z", "zlib.h", "z"),
  await bound("ssl", "openssl/ssl.h", "ssl"),
  await bound("err", "openssl/err.h", "crypto"),
  await bound("uv", "uv.h", "uv"),
  await bound("curl", "curl/curl.h", "curl"),
];

const deflated = shop.program(
  `#include <zlib.h>
   static unsigned char in[200000], out[200000];
   int main(void) {
     size_t n = 0;
     for (int i = 0; i < 5000; i++) n += sprintf((char *)in + n, "row %d value %d\\n", i, i * i % 977);
     z_stream s = { .next_in = in, .avail_in = n, .next_out = out, .avail_out = sizeof out };
     deflateInit(&s, 6);
     printf("%d ", deflate(&s, Z_FINISH));
     for (size_t i = 0; i < s.total_out; i++) printf("%02x", out[i]);
   }`,
  ["-lz"],
)();
const DEFLATE = `
  const z = ${zlib};
  const { addressOf, box } = await import("misr-bindgen/runtime");
  function deflate() {
    const input = Buffer.from(Array.from({ length: 5000 }, (_, i) => \`row \${i} value \${(i * i) % 977}\\n\`).join(""));
    const [output, stream] = [Buffer.alloc(200000), box(z.ZStream)];
    z.deflateInit(stream, 6, z.ZLIB_VERSION, 112);
    stream.value = stream.value.with({
      nextIn: addressOf(input), availIn: input.length, nextOut: addressOf(output), availOut: output.length,
    });
    const status = z.deflate(stream, z.Z_FINISH);
    const bytes = output.subarray(0, stream.value.totalOut);
    z.deflateEnd(stream);
    require("node:assert").deepEqual(require("node:zlib").inflateSync(bytes), input);
    console.log(status, bytes.toString("hex"));
  }`;
const NETCDF = `(await import("misr-bindgen/netcdf")).inqLibvers();`;

describe("in a static build of Node", () => {
  const inNode = (script, env) => shop.inNode(script, env, node);

  test.for([
    ["after netCDF", `${NETCDF} deflate();`],
    ["before netCDF", `z.zlibVersion(); ${NETCDF} deflate();`],
    [
      "after koffi alone loaded netCDF",
      `globalThis.kept = require("koffi").load("libnetcdf.so"); deflate(); ${NETCDF}`,
    ],
  ])("streaming deflate gives C's bytes %s", ([, steps]) => {
    expect(inNode(`${DEFLATE} ${steps}`)).toEqual(printed(deflated));
  });

  test("libssl reports a failed certificate load, and Node's crypto still works", () => {
    const inC = shop.program(
      `#include <openssl/ssl.h>
       #include <openssl/err.h>
       int main(void) {
         printf("%d", SSL_CTX_use_certificate_file(SSL_CTX_new(TLS_method()), "absent.pem", SSL_FILETYPE_PEM));
         for (unsigned long code; (code = ERR_get_error());) printf(" %lu", code);
       }`,
      ["-lssl", "-lcrypto"],
    )();
    expect(inC.split(" ").length).toBeGreaterThan(1);
    const script = `
      const digest = () => require("node:crypto").createHash("sha256").update("abc").digest("hex");
      const [before, ssl, err] = [digest(), ${ssl}, ${errors}];
      const words = [ssl.sslCTXUseCertificateFile(ssl.sslCTXNew(ssl.tlsMethod()), "absent.pem", ssl.SSL_FILETYPE_PEM)];
      for (let code; (code = err.errGetError());) words.push(code);
      require("node:assert").equal(digest(), before);
      console.log(words.join(" "));`;
    expect(inNode(script)).toEqual(printed(inC));
  });

  test("libuv and libcurl report the system's versions", () => {
    const inC = shop.program(
      `#include <uv.h>
       #include <curl/curl.h>
       int main(void) { printf("%s %s", uv_version_string(), curl_version()); }`,
      ["-luv", "-lcurl"],
    )();
    const script = `
      const { stringAt } = await import("misr-bindgen/runtime");
      const text = (value) => (typeof value === "bigint" ? stringAt(value) : value);
      console.log(text((${uv}).uvVersionString()), text((${curl}).curlVersion()));`;
    expect(inNode(script)).toEqual(printed(inC));
  });

  /** The loader's trace: for each file and symbol, the file that it was bound to. */
  function traced(run) {
    run({ LD_DEBUG: "bindings", LD_DEBUG_OUTPUT: join(shop.dir, "trace"), LD_BIND_NOW: "1" });
    const [bindings, names] = [new Map(), new Map()];
    const nameOf = (file) =>
      names.get(file) ??
      names.set(file, /\.so/.test(file) ? basename(realpathSync(file)) : file).get(file);
    for (const name of readdirSync(shop.dir).filter((file) => file.startsWith("trace."))) {
      const lines = readFileSync(join(shop.dir, name), "utf8");
      rmSync(join(shop.dir, name));
      for (const [, from, to, symbol] of lines.matchAll(
        /file (\/\S+) \[0\] to (\/\S+) \[0\]: \w+ symbol `(.*?)'/g,
      ))
        bindings.set(`${nameOf(from)} ${symbol}`, nameOf(to));
    }
    return bindings;
  }

  const NODES_OWN = /^(ld-linux|lib(c|m|dl|pthread|stdc\+\+|gcc_s)[.-]|\/)/;
  // The runtime hands every library the allocator, and the variables that Node has copied.
  const ALLOCATOR = /^(\w*alloc\w*|free|\w*memalign|_Z(n[wa]m|d[la]Pv)\w*)$/;
  const bare = (symbol) => symbol.replace(/^_+/, "");
  const relocations = execFileSync("readelf", ["-rW", node], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const copied = [...relocations.matchAll(/_COPY +\w+ (\w+)/g)].map(([, symbol]) => bare(symbol));
  const isShared = (use, to) =>
    to?.startsWith("/proc/") &&
    (ALLOCATOR.test(use.split(" ")[1]) || copied.includes(bare(use.split(" ")[1])));
  const system = readdirSync("/usr/lib")
    .filter((name) => name.endsWith("-linux-gnu"))
    .flatMap((name) => readdirSync(`/usr/lib/${name}`));
  const gdal = system.find((name) => /^libgdal\.so\.\d+$/.test(name));

  test.for([
    ...["z", "ssl", "uv", "curl", "png", "xml2", "zstd", "netcdf", "hdfeos", "geos_c"].map(
      (name) => `lib${name}.so`,
    ),
    gdal,
  ])("%s and its dependencies are bound as in a C program", (file) => {
    const inC = traced(shop.program("int main(void) {}", [`-l:${file}`]));
    const ours = traced((env) => expect(inNode(`open("${file}").file`, env)).toEqual(printed("")));
    const compared = [...inC].filter(
      ([use]) => !NODES_OWN.test(use) && !isShared(use, ours.get(use)),
    );
    expect(compared.length).toBeGreaterThan(40);
    expect(
      compared
        .filter(([use, to]) => ours.get(use) !== to)
        .map(([use, to]) => `${use}: ${ours.get(use)}, not ${to}`),
    ).toEqual([]);
    const users = new Set(
      [...inC.keys()].filter((use) => !NODES_OWN.test(use)).map((use) => use.split(" ")[0]),
    );
    expect([...ours].filter(([use, to]) => users.has(use.split(" ")[0]) && to === node)).toEqual(
      [],
    );
  });
});
