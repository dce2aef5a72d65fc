// Runs salmonbook/_browser off the page's thread. client.js sends it one call at a time.
const CORE = ["numpy", "scipy", "pandas"];
const RUNTIME = new URL("../../runtime/runtime.json", location.href);
const loaded = new Set();
let runtime, pyodide, respond;

const report = (progress) => postMessage({ progress });

// Where its WebAssembly is blocked, Pyodide only warns, and would leave the reader waiting for ever.
const warn = console.warn;
console.warn = (...parts) => {
  warn(...parts);
  if (parts[0] === "wasm instantiation failed!") postMessage({ broken: true });
};

// A name is one of the site's wheels, or else a package of Pyodide's.
async function load(names) {
  const wheel = (name) => runtime.wheels[name] && new URL(runtime.wheels[name], RUNTIME).href;
  const faults = [];
  await pyodide.loadPackage(names.map((name) => wheel(name) ?? name), {
    messageCallback: () => {},
    errorCallback: (fault) => faults.push(fault),
  });
  if (faults.length) throw new Error(faults.join(" "));
  names.forEach((name) => loaded.add(name));
}

async function start() {
  report("Step 1 of 3: fetching Python. Starting can take half a minute.");
  runtime = await (await fetch(RUNTIME, { cache: "no-cache" })).json();
  const indexURL = new URL(runtime.pyodide, RUNTIME).href;
  importScripts("ipad.js", `${indexURL}pyodide.js`);
  pyodide = await loadPyodide({ indexURL });
  report("Step 2 of 3: fetching numpy, scipy and pandas.");
  await load([...CORE, "salmonbook"]);
  report("Step 3 of 3: starting salmonbook.");
  respond = pyodide.pyimport("salmonbook._browser").respond;
  pyodide.FS.mkdir("/files");
  pyodide.FS.chdir("/files");
}

// Each file is copied to the worker's memory for one call, and Python is given its bare name.
async function answer({ name, args, packages, files }) {
  if (!respond) await start();
  const wanted = packages.filter((each) => !loaded.has(each));
  if (wanted.length) {
    report(`Fetching ${wanted.join(", ")}.`);
    await load(wanted);
  }
  const paths = new Set();
  try {
    for (const [argument, file] of Object.entries(files)) {
      const bytes = await file.arrayBuffer().catch(() => null);
      if (!bytes) {
        const error = `${file.name} could not be read. If it has changed, choose it again.`;
        return { error, field: argument };
      }
      args[argument] = file.name.replaceAll("/", "_");
      pyodide.FS.writeFile(args[argument], new Uint8Array(bytes));
      paths.add(args[argument]);
    }
    report("Working.");
    return JSON.parse(respond(name, JSON.stringify(args)));
  } finally {
    paths.forEach((path) => pyodide.FS.unlink(path));
  }
}

onmessage = ({ data }) =>
  answer(data).then(postMessage, (fault) => {
    console.warn(fault);
    postMessage({ broken: true });
  });
