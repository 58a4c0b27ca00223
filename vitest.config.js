import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.js",
    // The default leaves a core idle, which on a small machine is half of it.
    maxWorkers: "100%",
    // Tests compile C and start processes; the limit only catches hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Node itself loads the build and freshly generated bindings, as it does for users.
    server: { deps: { external: [/\/dist\//, /\/misr-bindgen-test-/] } },
  },
});
