// What koffi alone does with machine.c's two hard signatures.
import { writeFileSync } from "node:fs";
import koffi from "koffi";

const library = koffi.load("libmachine.so");
const floats = koffi.struct({ x: "float", y: "float", z: "float" });
const third = library.func("m_third", floats, Array(4).fill(floats));
const ten = library.func("m_ten", "int", [
  koffi.pointer(koffi.proto("int", Array(10).fill("int"))),
]);

let tenth;
ten((...args) => (tenth = args[9]));
const struct = third(...[1, 4, 7, 10].map((x) => ({ x, y: x + 1, z: x + 2 })));
writeFileSync(process.argv[2], JSON.stringify({ struct, tenth }));
