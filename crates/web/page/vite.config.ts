import { defineConfig } from "vite";

export default defineConfig({
  // The site works from any folder of any server.
  base: "./",
  build: { modulePreload: false },
  worker: { format: "es" },
});
