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

const { metafile } = await build({
  ...options,
  entryPoints: { loader: "js/loader.ts", app: "js/app.ts" },
  outdir,
  define: {
    STYLES: JSON.stringify(scoped),
    SCOPE: JSON.stringify(scope),
    BUILD: JSON.stringify(`${scope} ${hashOf(readFileSync("js/scene.ts"))}`),
    WORKER: JSON.stringify(worker.outputFiles[0].text),
  },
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
