// godot-steering. Loads Python beside the engine's download, and holds the game back until it runs.
// An export appends this to the engine's script, so that it works with every HTML shell.
(() => {
  // The engine's threads load that script too.
  if (typeof document === "undefined") return;

  const { files, pyodide } = RUNTIME_FACTS;
  const page = document.currentScript?.src || document.baseURI;
  const CALL_FILE = "/steering_call";
  const PACKAGES = "/steering";

  // What bridge/web.gd uses. `problem` is empty while Python runs.
  const bridge = { problem: "the page did not wait for Python" };
  window.SteeringWeb = bridge;

  // ---- Downloads, which count toward the page's progress bar

  const own = { loaded: 0, total: Object.values(files).reduce((sum, file) => sum + file.size, 0) };
  let showProgress = () => {};

  function withOwnProgress(config) {
    const show = config?.onProgress;
    if (typeof show !== "function") return config;
    const onProgress = (loaded, total) => {
      // A total of 0 means that it is not known.
      showProgress = () => show(loaded + own.loaded, total && total + own.total);
      showProgress();
    };
    return { ...config, onProgress };
  }

  async function download({ name, size, checksum }) {
    try {
      const response = await fetch(new URL(name, page));
      if (!response.ok) throw new Error(`status ${response.status}`);
      const content = new Uint8Array(size);
      const reader = response.body.getReader();
      for (let filled = 0, block; (block = (await reader.read()).value); filled += block.length) {
        if (filled + block.length > size) throw new Error("too long");
        content.set(block, filled);
        own.loaded += block.length;
        showProgress();
      }
      // A zlib stream ends with the checksum of what it holds, and inflating verifies that.
      if (checksum.some((byte, index) => byte !== content[size - checksum.length + index])) {
        throw new Error("wrong checksum");
      }
      const stream = new Blob([content]).stream().pipeThrough(new DecompressionStream("deflate"));
      return await new Response(stream).arrayBuffer();
    } catch (error) {
      const fault = `the Python runtime is damaged (${new URL(name, page)} is missing or altered)`;
      throw Object.assign(new Error(fault, { cause: error }), { isDamage: true });
    }
  }

  // ---- Starting Python

  async function start() {
    if (typeof DecompressionStream === "undefined") throw new Error("this browser is too old");
    const contents = Object.fromEntries(
      Object.entries(files).map(([part, file]) => [part, download(file)]),
    );
    // The first failure ends the start, whichever file is being waited for.
    const [python] = await Promise.all([startPyodide(contents), ...Object.values(contents)]);
    for (const part of ["numpy", "core"]) {
      python.unpackArchive(await contents[part], "zip", { extractDir: PACKAGES });
    }
    python.runPython(`import sys; sys.path.insert(0, "${PACKAGES}")`);
    connect(python.pyimport("steering_bridge.web").Server());
  }

  async function startPyodide(contents) {
    const addresses = [];
    const address = async (part, type) => {
      const made = URL.createObjectURL(new Blob([await contents[part]], { type }));
      addresses.push(made);
      return made;
    };
    try {
      const script = async (part) => import(await address(part, "text/javascript"));
      const [{ loadPyodide }, glue, wasm, stdLibURL] = await Promise.all([
        script("start"),
        script("glue"),
        address("python", "application/wasm"),
        address("stdlib", "application/zip"),
      ]);
      // Pyodide would wait for ever in a browser that cannot compile it.
      await WebAssembly.compile(await contents.python);
      return await loadPyodide({
        // Pyodide appends its file's name, which becomes a fragment and is ignored.
        indexURL: `${wasm}#`,
        stdLibURL,
        createPyodideModule: glue.default,
        lockFileContents: { info: pyodide, packages: {} },
        packageBaseUrl: new URL(".", page).href,
        env: { PYTHONHASHSEED: "0" },
      });
    } finally {
      addresses.forEach((made) => URL.revokeObjectURL(made));
    }
  }

  // ---- Calls. Each returns a view of Python's answer, or null if Python has crashed.

  function connect(server) {
    const [makeRoom, serve] = [server.make_room.copy(), server.serve.copy()];
    let lent, engineFiles;
    const view = (bytes) => {
      lent?.release();
      lent = bytes.getBuffer("u8");
      bytes.destroy();
      return lent.data;
    };
    const call = (size, fill) => {
      // After a crash, nothing in Python's memory can be trusted.
      if (bridge.problem) return null;
      try {
        fill(view(makeRoom(size)));
        return view(serve());
      } catch (error) {
        bridge.problem = `Python has crashed (${error.message}), so agents will not move.`;
        return null;
      }
    };

    // Godot can hand only text to a page. A file in its memory is a hundred times as quick.
    bridge.useFiles = (FS) => {
      engineFiles = FS;
      FS.writeFile(CALL_FILE, "");
      return CALL_FILE;
    };
    bridge.callByFile = (size) =>
      call(size, (room) => {
        const stream = engineFiles.open(CALL_FILE, "r");
        engineFiles.read(stream, room, 0, size, 0);
        engineFiles.close(stream);
      });
    bridge.callByText = (size, base64) =>
      call(size, (room) => {
        const text = atob(base64);
        for (let index = 0; index < size; index++) room[index] = text.charCodeAt(index);
      });
    bridge.problem = "";
  }

  // ---- Joining the engine's start

  const started = start().catch((error) => {
    const cause = String(error.message).trim().split("\n").pop();
    bridge.problem = error.isDamage ? cause : `the Python runtime did not start (${cause})`;
  });

  const makeEngine = Godot;
  Godot = async (config) => (await Promise.all([makeEngine(config), started]))[0];

  window.Engine = new Proxy(window.Engine, {
    construct(Engine, [config]) {
      const engine = new Engine(withOwnProgress(config));
      const startGame = engine.startGame;
      engine.startGame = (override) => startGame.call(engine, withOwnProgress(override));
      return engine;
    },
  });
})();
