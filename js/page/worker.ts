// Starts Python in a web worker, from files that the page holds, and passes it each request.
// `mec_widget/wasm/packing.py` packs the files, and `widget/pages/session.py` answers.

/** The page sends this first, then each file as it is unzipped, and requests at any time. */
export interface Start {
  names: string[];
  /** The Python module whose `serve(post)` gives the function that takes each request. */
  module: string;
}

export interface Part {
  name: string;
  contents: ArrayBuffer;
}

interface FileSystem {
  mkdirTree(path: string): void;
  writeFile(path: string, data: Uint8Array, options: { canOwn: boolean }): void;
}

interface Pyodide {
  FS: FileSystem;
  pyimport(name: string): { serve(post: (to: string, text: string) => void): Handler };
}

type Handler = (request: string) => void;

/** Not a real address: `fetch` below answers for it from memory. */
const FOLDER = "memory://python/";
const LIBRARY = "/lib/python3.14";

/** By a file's name, what waits for its contents. */
const receivers = new Map<string, (contents: ArrayBuffer) => void>();

const post = (to: string, text: string) => postMessage([to, text]);

/** Not all that Pyodide throws is an `Error`. Of a traceback, only the last line is passed on. */
function fail(error: unknown): void {
  const { message = String(error) } = Object(error) as { message?: string };
  post("failure", message.trim().split("\n").at(-1) ?? "");
}

/** The files of a zip archive that is not compressed. Each follows a header of 30 bytes. */
function* filesIn(archive: ArrayBuffer): Generator<[string, Uint8Array]> {
  const numbers = new DataView(archive);
  for (let at = 0; numbers.getUint32(at, true) === 0x04034b50; ) {
    const size = numbers.getUint32(at + 18, true);
    const name = new Uint8Array(archive, at + 30, numbers.getUint16(at + 26, true));
    const start = at + 30 + name.length + numbers.getUint16(at + 28, true);
    yield [new TextDecoder().decode(name), new Uint8Array(archive, start, size)];
    at = start + size;
  }
}

function unpack(archive: ArrayBuffer, system: FileSystem, folder: string): void {
  for (const [name, data] of filesIn(archive)) {
    const path = `${folder}/${name}`;
    system.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    if (!name.endsWith("/")) system.writeFile(path, data, { canOwn: true });
  }
}

async function start({ names, module }: Start): Promise<Handler> {
  const arriving = (name: string) => new Promise<ArrayBuffer>((got) => receivers.set(name, got));
  const files = new Map(names.map((name) => [name, arriving(name)]));
  const file = (name: string) => files.get(name) as Promise<ArrayBuffer>;
  const text = async (name: string) => new TextDecoder().decode(await file(name));
  // A page that is opened from a file may not import a blob here, but any page may import data.
  const load = async (name: string) =>
    import(`data:text/javascript,${encodeURIComponent(await text(name))}`);
  globalThis.fetch = async (address) => {
    if (!String(address).startsWith(FOLDER)) throw new Error("This page uses no network.");
    const headers = { "Content-Type": "application/wasm" };
    return new Response(await file(String(address).slice(FOLDER.length)), { headers });
  };
  // If the browser refuses the interpreter, Pyodide only logs it, and then waits for ever.
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = (...given) => {
    const instance = instantiate(...given);
    instance.catch(fail);
    return instance;
  };

  const [loader, interpreter] = await Promise.all([load("pyodide.mjs"), load("pyodide.asm.mjs")]);
  const pyodide: Pyodide = await loader.loadPyodide({
    indexURL: FOLDER,
    createPyodideModule: interpreter.default,
    lockFileContents: JSON.parse(await text("pyodide-lock.json")),
    env: { PYTHONPATH: LIBRARY },
    async fsInit(system: FileSystem) {
      unpack(await file("library.zip"), system, LIBRARY);
    },
  });
  for (const name of ["numpy.zip", "ours.zip"]) {
    unpack(await file(name), pyodide.FS, `${LIBRARY}/site-packages`);
  }
  return pyodide.pyimport(module).serve(post);
}

addEventListener("unhandledrejection", ({ reason }) => fail(reason));
let handler: Promise<Handler> | undefined;
addEventListener("message", ({ data }: MessageEvent<Start | Part | string>) => {
  if (typeof data === "string") handler?.then((handle) => handle(data)).catch(fail);
  else if ("contents" in data) receivers.get(data.name)?.(data.contents);
  else handler = start(data);
});
