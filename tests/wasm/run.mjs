// node run.mjs PYODIDE_FOLDER PACKAGES_FOLDER: runs the Python that comes on standard input.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, packages] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${folder}/pyodide.mjs`));
const pyodide = await loadPyodide({ indexURL: folder });
pyodide.mountNodeFS("/packages", packages);
try {
  pyodide.runPython(`import sys; sys.path.insert(0, "/packages")\n${readFileSync(0, "utf8")}`);
} catch (error) {
  console.error(error.message); // Node would print the whole interpreter's source with it
  process.exitCode = 1;
}
