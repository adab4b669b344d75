// Runs Python code in Pyodide. Arguments: Pyodide's folder, the code, then pairs of a path in
// Pyodide and the folder that it shows.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, code, ...mounts] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
// Bytecode is smaller without the columns of each instruction.
const env = { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" };
const python = await loadPyodide({ indexURL: folder, env });
for (let index = 0; index < mounts.length; index += 2) {
  python.mountNodeFS(mounts[index], mounts[index + 1]);
}
try {
  python.runPython(code);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
