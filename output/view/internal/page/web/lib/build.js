// Writes bundle.min.js, bundle.min.css and LICENSES.txt from the pinned packages.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

buildSync({
  entryPoints: ["entry.js"],
  outfile: "bundle.min.js",
  globalName: "lib",
  bundle: true,
  minify: true,
  target: "es2022",
  legalComments: "none",
});
copyFileSync("node_modules/uplot/dist/uPlot.min.css", "bundle.min.css");

const licences = ["three", "uplot"].map((name) => {
  const read = (file) => readFileSync(`node_modules/${name}/${file}`, "utf8");
  return `${name} ${JSON.parse(read("package.json")).version}\n\n${read("LICENSE").trim()}\n`;
});
writeFileSync("LICENSES.txt", licences.join("\n\n"));
