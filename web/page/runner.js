// The page's side of the worker: one job at a time, which can be cancelled.
import { embedded } from "./dom.js";

/** What a job is rejected with when it is cancelled, or when another takes its place. */
export const CANCELLED = Symbol("cancelled");

const modules = { epifit: embedded("epifit.wasm"), gnuplot: embedded("gnuplot.wasm") };
const script = URL.createObjectURL(new Blob([embedded("worker.js")], { type: "text/javascript" }));

/** Whether the browser has all the instructions that the command uses. */
export function canRun() {
  return typeof WebAssembly === "object" && WebAssembly.validate(modules.epifit);
}

/** @type {Worker | null} */
let worker = null;
/** @type {((reason: unknown) => void) | null} */
let abandon = null;
let workerReadsFiles = true;

/** @param {unknown} reason */
function stop(reason) {
  if (!worker || !abandon) return;
  worker.onmessage = null;
  worker.terminate();
  abandon(reason);
  worker = abandon = null;
}

export function cancel() {
  stop(CANCELLED);
}

/**
 * A worker that cannot read the job's files is given the whole of each.
 * @param {Worker} receiver
 * @param {{job: Job, modules?: typeof modules}} message
 */
async function send(receiver, message) {
  /** @type {Map<string, ArrayBuffer>} */
  const contents = new Map();
  for (const file of workerReadsFiles ? [] : message.job.files) {
    contents.set(file.name, await file.arrayBuffer());
  }
  receiver.postMessage({ ...message, contents }, [...contents.values()]);
}

/**
 * @param {Job} job
 * @param {(fact: Fact) => void} [onProgress]
 * @returns {Promise<Outcome>}
 */
export function run(job, onProgress = () => {}) {
  cancel();
  return new Promise((resolve, reject) => {
    const message = worker ? { job } : { job, modules };
    worker = worker || new Worker(script);
    abandon = reject;
    worker.onerror = (event) => stop(event.message);
    worker.onmessage = ({ data }) => {
      if (data.fact) {
        onProgress(data.fact);
      } else if (data.crash) {
        stop(data.crash);
      } else {
        abandon = null;
        workerReadsFiles = data.readsFiles;
        resolve(data.outcome);
      }
    };
    send(worker, message).catch((reason) => abandon === reject && stop(reason));
  });
}

/**
 * @param {Outcome} outcome
 * @param {FactKind} kind
 * @returns {[string, string][]} the name and the value of each fact of that kind
 */
export function told(outcome, kind) {
  return outcome.facts.filter((fact) => fact[0] === kind).map(([, name, value]) => [name, value]);
}
