// Runs the command. Each run has new memory and a new file system, as a process would.
/* global start_epifit_module, start_gnuplot, FileReaderSync */

const INPUT = "/input";
const OUTPUT = "/output";
const RESULTS = `${OUTPUT}/results`;
const ZIP = `${OUTPUT}/results.zip`;
const BLOCK_SIZE = 1 << 20;
const PROGRESS_MILLISECONDS = 250; // between reports, each of which has the page drawn again

/** @type {Record<string, WebAssembly.Module>} */
const compiled = {};
let reportedAt = -Infinity;

/** @param {Fact} fact */
function reportProgress(fact) {
  if (performance.now() - reportedAt < PROGRESS_MILLISECONDS) return;
  reportedAt = performance.now();
  postMessage({ fact });
}

/**
 * Starts a module without waiting, since C calls for gnuplot in the middle of its work.
 * @param {(settings: object) => void} factory
 * @param {WebAssembly.Module} code
 * @param {object} settings
 * @returns {any} Emscripten's module, with `status` once it has exited
 */
function start(factory, code, settings) {
  /** @type {any} */
  const program = {
    ...settings,
    preRun: [() => { program.ENV.TERM = "dumb"; }],
    instantiateWasm(/** @type {any} */ imports, /** @type {Function} */ receive) {
      const instance = new WebAssembly.Instance(code, imports);
      receive(instance);
      return instance.exports;
    },
    quit(/** @type {number} */ status, /** @type {unknown} */ reason) {
      program.status = status;
      throw reason;
    },
  };
  factory(program);
  return program;
}

/**
 * @param {any} program
 * @param {string[]} words
 * @returns {number} the exit status; a crash is thrown
 */
function call(program, words) {
  try {
    program.callMain([...words]);
  } catch (reason) {
    if (/** @type {Error} */ (reason).name !== "ExitStatus") throw reason;
  }
  return program.status;
}

/**
 * gnuplot sees the results of `files`, and nothing else of the command.
 * @param {any} files
 * @param {string[]} words
 * @param {string} folder
 * @param {string} log
 */
function draw(files, words, folder, log) {
  let printed = "";
  const print = (/** @type {string} */ line) => { printed += `${line}\n`; };
  const gnuplot = start(start_gnuplot, compiled.gnuplot, { print, printErr: print });
  gnuplot.FS.mkdir(OUTPUT);
  gnuplot.FS.mount(gnuplot.FS.filesystems.PROXYFS, { root: OUTPUT, fs: files }, OUTPUT);
  gnuplot.FS.chdir(folder);
  const status = call(gnuplot, words);
  files.writeFile(`${folder}/${log}`, printed);
  return status;
}

/**
 * @param {any} program
 * @param {RegExp} wanted
 * @param {Outcome} outcome
 */
function collect(program, wanted, outcome) {
  for (const name of program.FS.readdir(RESULTS).sort()) {
    if (wanted.test(name)) {
      outcome.texts[name] = program.FS.readFile(`${RESULTS}/${name}`, { encoding: "utf8" });
    }
  }
  if (call(program, ["zip", RESULTS, ZIP]) === 0) outcome.zip = program.FS.readFile(ZIP);
}

/**
 * Files are read where they lie, and never copied whole. Each request to the browser is slow, and
 * the C library asks for little at a time, so the last block is kept.
 * @param {any} operations of Emscripten's file system for a user's files
 */
function readInBlocks(operations) {
  const readFile = operations.read;
  const megabytes = (/** @type {number} */ bytes) => (bytes / 1e6).toFixed();
  const block = new Uint8Array(BLOCK_SIZE);
  let kept = { node: null, from: 0, to: 0 };
  /** @type {(stream: any, into: Int8Array, offset: number, most: number, at: number) => number} */
  operations.read = (stream, into, offset, most, at) => {
    if (stream.node !== kept.node || at < kept.from || at + most > kept.to) {
      reportProgress(["read_so_far", megabytes(at), megabytes(stream.node.size)]);
      if (most >= BLOCK_SIZE) return readFile(stream, into, offset, most, at);
      kept = { node: stream.node, from: at, to: at + readFile(stream, block, 0, BLOCK_SIZE, at) };
    }
    const part = block.subarray(at - kept.from, Math.min(at + most, kept.to) - kept.from);
    into.set(part, offset);
    return part.length;
  };
}

/** WebKit lets no worker of a page from a local folder read a file. */
function readsFiles() {
  try {
    return new FileReaderSync().readAsText(new Blob(["?"])) === "?";
  } catch (reason) {
    return false;
  }
}

/**
 * @param {any} system Emscripten's file system
 * @param {File[]} files
 * @param {Map<string, ArrayBuffer>} contents of those files by name, or of none
 */
function enterInput(system, files, contents) {
  system.mkdir(INPUT);
  for (const [name, bytes] of contents) {
    system.writeFile(`${INPUT}/${name}`, new Uint8Array(bytes), { canOwn: true });
  }
  if (contents.size === 0) {
    readInBlocks(system.filesystems.WORKERFS.stream_ops);
    system.mount(system.filesystems.WORKERFS, { files }, INPUT);
  }
  system.chdir(INPUT);
}

/**
 * @param {Job} job
 * @param {Map<string, ArrayBuffer>} contents
 */
function run({ words, files, keep }, contents) {
  /** @type {Outcome} */
  const outcome = { ok: false, facts: [], stdout: "", stderr: "", texts: {} };
  /** @type {any} */
  const program = start(start_epifit_module, compiled.epifit, {
    print(/** @type {string} */ line) { outcome.stdout += `${line}\n`; },
    printErr(/** @type {string} */ line) { outcome.stderr += `${line}\n`; },
    tell(/** @type {Fact} */ ...fact) {
      if (fact[0] === "progress") reportProgress(fact);
      else outcome.facts.push(fact);
    },
    gnuplot(/** @type {[string[], string, string]} */ ...how) {
      postMessage({ fact: ["drawing", "", ""] });
      return draw(program.FS, ...how);
    },
  });
  program.FS.mkdir(OUTPUT);
  enterInput(program.FS, files, contents);
  outcome.ok = call(program, keep ? [...words, "--out", RESULTS] : words) === 0;
  if (outcome.ok && keep) collect(program, keep, outcome);
  return outcome;
}

onmessage = ({ data }) => {
  try {
    for (const name in data.modules) compiled[name] = new WebAssembly.Module(data.modules[name]);
    postMessage({ outcome: run(data.job, data.contents), readsFiles: readsFiles() });
  } catch (reason) {
    postMessage({ crash: String(reason) });
  }
};
