// One command packages each library. What it then gives is compared with a C program's answer.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { printedByNode, projectWith } from "../headers/support.js";
import { cli } from "../support/generate.js";

const cases = [
  {
    name: "glib-2.0",
    header: "glib.h",
    flags: ["--shim"],
    c: 'printf("%ld %u %u", g_utf8_strlen("größe", -1), g_str_hash("abc"), g_bit_storage(1000));',
    js: 'console.log(api.gUtf8Strlen("größe", -1), api.gStrHash(Buffer.from("abc\\0")), api.gBitStorage(1000));',
  },
  {
    name: "freetype2",
    header: "freetype/freetype.h",
    c: `FT_Library l; int a, b, c; FT_Init_FreeType(&l); FT_Library_Version(l, &a, &b, &c);
      printf("%d.%d.%d %ld", a, b, c, FT_MulDiv(1000, 7, 3));`,
    js: `const l = rt.box(rt.pointer), v = [0, 0, 0].map(() => new Int32Array(1));
      api.ftInitFreeType(l); api.ftLibraryVersion(l.value, ...v);
      console.log(v.join("."), api.ftMulDiv(1000, 7, 3));`,
  },
  {
    name: "libxml-2.0",
    header: "libxml/parser.h",
    c: `const char *t = "<a><b/><c/>x</a>"; xmlDocPtr d = xmlReadMemory(t, 16, 0, 0, 0);
      printf("%lu", xmlChildElementCount(xmlDocGetRootElement(d)));`,
    js: `const d = api.xmlReadMemory("<a><b/><c/>x</a>", 16, null, null, 0);
      console.log(api.xmlChildElementCount(api.xmlDocGetRootElement(d)));`,
  },
  {
    name: "hdf5",
    header: "hdf5.h",
    flags: ["--shim"],
    c: `printf("%zu %zu %d %u", H5Tget_size(H5T_NATIVE_INT), H5Tget_size(H5T_NATIVE_CHAR),
      H5Tget_order(H5T_STD_I16BE), H5F_ACC_TRUNC);`,
    js: `console.log(api.h5TgetSize(api.H5T_NATIVE_INT), api.h5TgetSize(api.H5T_NATIVE_CHAR),
      api.h5TgetOrder(api.H5T_STD_I16BE), api.H5F_ACC_TRUNC);`,
  },
  {
    name: "libusb-1.0",
    header: "libusb.h",
    c: 'printf("%s", libusb_error_name(LIBUSB_ERROR_BUSY));',
    js: "console.log(api.libusbErrorName(api.LibusbError_.libusbErrorBusy));",
  },
  {
    name: "cfitsio",
    header: "fitsio.h",
    c: `fitsfile *f; int s = 0, n; long axes[] = { 3, 2 }; fits_create_file(&f, "mem://", &s);
      fits_create_img(f, SHORT_IMG, 2, axes, &s); fits_get_img_dim(f, &n, &s); fits_close_file(f, &s);
      printf("%d %d", n, s);`,
    js: `const f = rt.box(rt.pointer), s = new Int32Array(1), n = new Int32Array(1);
      api.fitsCreateFile(f, "mem://", s); api.fitsCreateImg(f.value, api.SHORT_IMG, 2, BigInt64Array.of(3n, 2n), s);
      api.fitsGetImgDim(f.value, n, s); api.fitsCloseFile(f.value, s); console.log(n[0], s[0]);`,
  },
  {
    name: "jansson",
    header: "jansson.h",
    flags: ["--shim"],
    c: `json_t *a = json_array(), *n = json_integer(5); json_array_append(a, n);
      printf("%zu ", n->refcount); json_decref(a); printf("%zu", n->refcount);`,
    js: `const a = api.jsonArray(), n = api.jsonInteger(5n), count = () => rt.valueAt(api.JsonT, n).refcount;
      api.jsonArrayAppend(a, n); const before = count(); api.jsonDecref(a); console.log(before, count());`,
  },
];

test.each(cases)(
  "$name",
  ({ name, header, flags = [], c, js }) => {
    const dir = projectWith({
      "main.c": `#include <stdio.h>\n#include <${header}>\nint main(void) { ${c} }`,
    });
    const options = execFileSync("pkg-config", ["--cflags", "--libs", name], { encoding: "utf8" });
    execFileSync("cc", ["main.c", "-o", "main", ...options.trim().split(/\s+/)], { cwd: dir });

    const args = [
      "package",
      header,
      "--pkg-config",
      name,
      ...flags,
      "--name",
      "bound",
      "--out",
      "node_modules/bound",
    ];
    const { status, stderr } = cli(args, { cwd: dir });
    expect(status, stderr).toBe(0);
    expect(
      printedByNode(
        dir,
        `import * as api from "bound"; import * as rt from "bound/runtime"; ${js}`,
      ),
    ).toBe(execFileSync(join(dir, "main"), { encoding: "utf8" }));
  },
  300_000,
);
