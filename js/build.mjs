// Bundles the front end into the Python package, with the licences of everything in it.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const hashOf = (text) => createHash("sha256").update(text).digest("hex").slice(0, 8);
const outdir = "mec_widget/static";
const options = { bundle: true, minify: true, target: ["chrome119", "firefox120", "safari17.4"] };
const styles = await build({ ...options, entryPoints: ["js/styles/index.css"], write: false });

// A notebook saved by another release brings that release's style sheet to the same page. So each
// sheet applies only under a class named by its own hash, which replaces `.mec-screen`.
const sheet = styles.outputFiles[0].text;
const scope = `mec-${hashOf(sheet)}`;
const scoped = sheet.replaceAll(".mec-screen", `.${scope}`);

const worker = await build({
  ...options,
  entryPoints: ["js/page/worker.ts"],
  format: "esm",
  write: false,
});

const define = {
  STYLES: JSON.stringify(scoped),
  SCOPE: JSON.stringify(scope),
  BUILD: JSON.stringify(`${scope} ${hashOf(readFileSync("js/scene.ts"))}`),
  WORKER: JSON.stringify(worker.outputFiles[0].text),
};

// A page that is opened from a file may not load a module beside it, so site.js is a plain script.
const ofTheSite = ["site.ts", "site.css", "prices.css"].map((name) => `js/course/${name}`);
await build({ ...options, entryPoints: ofTheSite, outdir, define });

const extension = `${outdir}/extensions/mec-widget-course`;
await build({
  ...options,
  entryPoints: ["js/course/opening.ts"],
  outdir: extension,
  define: { STYLES: JSON.stringify(readFileSync("js/course/opening.css", "utf8")) },
});
const jupyterlab = { _build: { load: "opening.js", extension: "./extension" } };
const about = { name: "mec-widget-course", version: "1.0.0", jupyterlab };
writeFileSync(`${extension}/package.json`, JSON.stringify(about));

const { metafile } = await build({
  ...options,
  entryPoints: { loader: "js/loader.ts", app: "js/app.ts", prices: "js/course/prices.ts" },
  outdir,
  define,
  format: "esm",
  legalComments: "none",
  metafile: true,
});

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap(
    (path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
  ),
);
const notices = [...bundled].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  if (!file) throw new Error(`${name} is bundled but has no licence file`);
  return `${name} ${version} (${license})\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}\n`;
});
writeFileSync(`${outdir}/LICENSES.txt`, notices.join(`\n${"-".repeat(80)}\n\n`));
