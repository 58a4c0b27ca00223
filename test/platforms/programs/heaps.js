// Frees blocks from several DLLs, and writes down how many addresses each DLL's blocks had.
import { writeFileSync } from "node:fs";
import { freeIn, Library, target } from "misr-bindgen/codegenv1";

function addressesOf(name) {
  const library = new Library({ name, title: name, target, names: [name] });
  const give = library.raw("give", () => ["void *", []]);
  const addresses = new Set();
  try {
    for (let i = 0; i < 200; i++) {
      const address = give();
      addresses.add(address);
      freeIn(library, address);
    }
  } catch (error) {
    return error.message;
  }
  return addresses.size < 100 ? "freed" : "leaked";
}

writeFileSync(process.argv[2], JSON.stringify(process.argv.slice(3).map(addressesOf)));
