// Copies a file: URL to standard output, through a write callback.
import { easyInit, easyPerform, easySetopt, Option, WriteCallback } from "curl";

const easy = easyInit();
try {
  easySetopt(easy, Option.protocolsStr, ["string", "file"]);
  easySetopt(easy, Option.url, ["string", process.argv[2]]);
  const write = (bytes) => {
    process.stdout.write(bytes);
    return bytes.length;
  };
  easySetopt(easy, Option.writefunction, [WriteCallback, write]);
  easyPerform(easy);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  easy.dispose();
}
