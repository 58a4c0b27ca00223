const TARGETS: Readonly<Record<string, string>> = {
  "linux-x64": "x86_64-linux-gnu",
  "linux-arm64": "aarch64-linux-gnu",
  "darwin-arm64": "arm64-apple-darwin",
  "darwin-x64": "x86_64-apple-darwin",
  "win32-x64": "x86_64-windows-msvc",
};

const platform = `${process.platform}-${process.arch}`;

/** This machine, as `--target` names it. A binding for several targets picks by it. */
export const target: string = TARGETS[platform] ?? platform;

/** How someone on this machine gets a binding that is for other `targets`. */
export function remedyFor(name: string, targets: readonly string[], builtIn = false): string {
  if (!(platform in TARGETS)) {
    const known = Object.keys(TARGETS).join(", ");
    return `misr-bindgen cannot bind C on this platform. It needs a Node that was built for one of ${known}`;
  }
  if (!builtIn) {
    const all = [...targets, target].join(",");
    return `Regenerate the ${name} binding from its headers with misr-bindgen generate or package, adding --target ${all}, then build again`;
  }
  const local = `${name}-local`;
  return [
    "With the library, its headers and a C compiler installed, make a binding for this machine:",
    `  npx misr-bindgen package ${name} --target ${target} --name ${local} --out ${local}`,
    `  npm install --install-links ./${local}`,
    `Add -I DIR to the first if the headers are not found. Then import "${local}" in place of "misr-bindgen/${name}".`,
    `For misr-bindgen/earth and misr-earth, run "npm start" and "npm pack" in a clone, and install that tarball.`,
  ].join("\n");
}
