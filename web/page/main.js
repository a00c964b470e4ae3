// The page: any change to the file, a choice or a control reads the file and runs the command.
import { QUESTIONS, control, offers, wordsOf } from "./choices.js";
import { byId, embedded, field, make, onFiles, pictureOf, point, tableOf } from "./dom.js";
import { showEdges } from "./edges.js";
import { showReport } from "./frame.js";
import { CANCELLED, canRun, cancel, run, told } from "./runner.js";
import {
  attach, attachments, dataWords, fillMenus, modelWords, pathOf, populationIsValid, resetSettings,
} from "./settings.js";
import { language, say, translate } from "./texts.js";

const LARGEST_FILE = 2 ** 31 - 1;
const MOST_SHOWN_ROWS = 500;
const KEPT = /^(report\.html|fit\.gp|summary\.json|.*\.svg)$/;

/** @type {File[]} none when the dissertations are shown */
let files = [];
/** @type {Answer[]} */
let answers = [];
/** @type {string[] | null} null leaves the edges to the fit */
let edges = null;
/** @type {{words: string, times: string[]} | null} the reading that is on show */
let reading = null;
/** @type {"report" | "fit" | "reproduce" | ""} */
let view = "";
let latest = 0;

/**
 * @param {"busy" | "done" | "cancelled" | "failed"} state
 * @param {string} text
 */
function setStatus(state, text) {
  document.body.dataset.state = state;
  byId("status").textContent = text;
  byId("bar").removeAttribute("value");
}

/** @param {Fact} fact */
function showProgress([kind, done, total]) {
  if (Number(total) <= 1) {
    setStatus("busy", say(kind === "drawing" ? kind : "working"));
  } else {
    byId("status").textContent = say(kind, done, total);
    byId("bar").setAttribute("value", String(Number(done) / Number(total)));
  }
}

/**
 * Results that no longer answer to the controls are hidden. The edges stay, to be put right.
 * @param {"question" | "failure"} kind
 * @param {(Node | string)[]} parts
 */
function showProblem(kind, ...parts) {
  const problem = byId("problem");
  problem.className = kind;
  problem.replaceChildren(make("h2", {}, say(kind)), ...parts);
  problem.hidden = false;
  byId("results").hidden = true;
  byId("editor").hidden = byId("editor").hidden || !edges || !reading;
  setStatus("failed", "");
}

/** @param {string} text */
function showFailure(text) {
  showProblem("failure", make("p", {}, text));
}

/** @param {Outcome} outcome */
function offeredControls(outcome) {
  return offers(outcome, answers).map((offer) => control(offer, null, (value) => {
    if (value !== null) setAnswers([...answers, { offer, value }], answers.length);
  }));
}

/** @param {Outcome} outcome */
function showError(outcome) {
  const [code, message] = told(outcome, "error")[0] || ["", outcome.stderr];
  if (code === "out_of_memory") return showFailure(say("too_large"));
  const sentence = (/** @type {string} */ text) =>
    make("p", {}, `${text.charAt(0).toUpperCase()}${text.slice(1)}.`);
  const words = [
    ...told(outcome, "source").map(([file, line]) =>
      make("p", { className: "note" }, line ? say("line", file, line) : file)),
    sentence(message), ...told(outcome, "remedy").map(([, remedy]) => sentence(remedy))];
  const controls = offeredControls(outcome);
  const form = make("div", { className: "controls" }, ...controls);
  if (controls.length === 0 || !QUESTIONS.test(code)) return showProblem("failure", ...words, form);
  const summary = make("summary", {}, say("details"));
  showProblem("question", form,
    make("details", { open: code !== "mixed_rows" }, summary, ...words));
  if (!byId("settings").contains(document.activeElement)) focusOn(controls[0]);
}

/** @param {Element | undefined} label */
function focusOn(label) {
  const target = label instanceof HTMLLabelElement && label.control;
  if (target) target.focus();
}

function showAnswers() {
  byId("answers").replaceChildren(...answers.map((answer, index) =>
    control(answer.offer, answer.value, (value) => {
      if (value === null) return setAnswers(answers.filter((other) => other !== answer), index);
      answer.value = value;
      setEdges(null);
    })));
}

/**
 * @param {Answer[]} chosen
 * @param {number} focused the one whose control the keyboard goes on with
 */
function setAnswers(chosen, focused) {
  answers = chosen;
  edges = null;
  showAnswers();
  focusOn(byId("answers").children[focused]);
  update();
}

/**
 * @param {string} command
 * @param {string[]} options
 */
function commandLine(command, options) {
  return [command, ...files.map(pathOf), ...answers.flatMap(wordsOf), ...dataWords(), ...options,
    "--lang", language()];
}

function allFiles() {
  return [...files, ...attachments()];
}

/** Why the files and the controls cannot be given to the command, or nothing. */
function objection() {
  const all = allFiles();
  const twin = all.find((a) => all.some((b) =>
    a.name === b.name && (a.size !== b.size || a.lastModified !== b.lastModified)));
  if (twin) return say("same_name", twin.name);
  if (all.some(({ size }) => size > LARGEST_FILE)) return say("too_large");
  return populationIsValid() ? "" : say("bad_population");
}

/**
 * @param {Outcome} outcome
 * @param {string[]} words that gave it
 */
function showReading(outcome, words) {
  /** @type {Record<string, string | number>[]} */
  const rows = JSON.parse(outcome.stdout);
  const notes = outcome.stderr.split("\n").filter(Boolean);
  byId("notes").replaceChildren(...notes.map((note) => make("li", {}, note)));
  byId("alternatives").replaceChildren(...offeredControls(outcome));
  byId("otherwise").hidden = !byId("alternatives").hasChildNodes();
  const shown = rows.slice(0, MOST_SHOWN_ROWS);
  const whole = shown.length === rows.length && told(outcome, "abridged").length === 0;
  byId("series").replaceChildren(tableOf(shown));
  byId("series-title").textContent = say(whole ? "series" : "first_rows", shown.length);
  byId("reading").hidden = false;
  const times = new Set(rows.map((row) => String(row.date)));
  reading = { words: JSON.stringify(words), times: [...times] };
}

/** Shows how the file is read, unless that is on show already. False when it cannot be. */
async function read() {
  const words = commandLine("read", []);
  if (reading && reading.words === JSON.stringify(words)) return true;
  reading = null;
  byId("reading").hidden = byId("editor").hidden = byId("results").hidden = true;
  setStatus("busy", say("reading"));
  const outcome = await run({ words, files: allFiles() }, showProgress);
  if (outcome.ok) showReading(outcome, words);
  else showError(outcome);
  return outcome.ok;
}

/** @param {Outcome} outcome */
function showResults(outcome) {
  const report = outcome.texts["report.html"];
  byId("results").hidden = false;
  byId("frame").hidden = byId("save-report").hidden = !report;
  byId("printed").textContent = report ? "" : outcome.stdout;
  const figures = Object.keys(outcome.texts).filter((name) => !report && name.endsWith(".svg"));
  byId("figures").replaceChildren(...figures.map((name) =>
    make("img", { alt: name, src: pictureOf(outcome.texts[name]) })));
  if (report) {
    showReport(report);
    point(byId("save-report"), report, "text/html");
  }
  byId("download").hidden = !outcome.zip;
  if (outcome.zip) point(byId("download"), outcome.zip, "application/zip");
  byId("command").textContent = told(outcome, "command")[0][1];
  byId("editor").hidden = view !== "fit" || !outcome.texts["fit.svg"];
  if (reading && !byId("editor").hidden) showEdges(outcome.texts, reading.times, setEdges);
  setStatus("done", say("done"));
}

async function compute() {
  let words = ["reproduce", ...[field("table").value].filter(Boolean), "--lang", language()];
  if (view !== "reproduce") {
    if (objection()) return showFailure(objection());
    if (!await read()) return;
    const windows = edges ? ["--windows", edges.join(",") || "1"] : [];
    words = commandLine(view, [...modelWords(), ...windows]);
  }
  setStatus("busy", say("working"));
  const outcome = await run({ words, files: allFiles(), keep: KEPT }, showProgress);
  return outcome.ok ? showResults(outcome) : showError(outcome);
}

async function update() {
  const turn = ++latest;
  if (!view) return;
  byId("problem").hidden = true;
  byId("work").hidden = view === "reproduce";
  byId("tables").hidden = view !== "reproduce";
  for (const name of ["report", "fit"]) field(`view-${name}`).checked = view === name;
  setStatus("busy", say("working"));
  try {
    await ready;
    cancel();
    if (turn === latest) await compute();
  } catch (reason) {
    if (turn !== latest) return;
    if (reason === CANCELLED) {
      byId("results").hidden = byId("editor").hidden = true;
      setStatus("cancelled", say("cancelled"));
      byId("again").focus();
    } else if (!canRun()) {
      showFailure(say("old_browser"));
    } else {
      showProblem("failure", make("p", {}, say("crashed")),
        make("p", { className: "note" }, String(reason)));
    }
  }
}

/** @param {string[] | null} chosen */
function setEdges(chosen) {
  edges = chosen;
  update();
}

/**
 * @param {File[]} chosen none for the dissertations
 * @param {Record<string, string>} [settings]
 */
function openFiles(chosen, settings = {}) {
  files = chosen;
  reading = null;
  view = files.length > 0 ? "report" : "reproduce";
  byId("reading").hidden = byId("editor").hidden = byId("results").hidden = true;
  byId("names").textContent = files.map(({ name }) => name).join(", ");
  resetSettings(settings);
  setAnswers([], 0);
}

/**
 * @param {"population" | "model"} id
 * @param {File} file
 */
function useFile(id, file) {
  attach(id, file);
  if (id === "population") reading = null; // It may be a new version of the last.
  update();
}

function listen() {
  onFiles("file", openFiles);
  onFiles("population-file", ([file]) => useFile("population", file));
  onFiles("model-file", ([file]) => useFile("model", file));
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    const dropped = event.dataTransfer ? [...event.dataTransfer.files] : [];
    if (dropped.length > 0) openFiles(dropped);
  };
  for (const button of document.querySelectorAll("button")) {
    const { example, ...settings } = /** @type {Record<string, string>} */ (button.dataset);
    delete settings.text;
    if (example) {
      button.onclick = async () => {
        await ready;
        openFiles([new File([embedded(example)], example)], settings);
      };
    }
  }
  byId("dissertations").onclick = () => openFiles([]);
  byId("settings").onsubmit = (event) => event.preventDefault();
  byId("settings").onchange = ({ target }) => {
    // A year that is being typed passes through 0002, 0020 and 0202.
    if (target instanceof HTMLInputElement && target.validity.rangeUnderflow) return;
    // Edges that were placed for other dates may lie outside these.
    if (["from", "to", "weekly"].some((id) => target === byId(id))) edges = null;
    update();
  };
  byId("views").onchange = () => {
    view = field("view-fit").checked ? "fit" : "report";
    byId("editor").hidden = true;
    update();
  };
  byId("find-edges").onclick = () => setEdges(null);
  byId("cancel").onclick = () => ready.then(cancel);
  byId("again").onclick = byId("table").onchange = update;
  byId("language").onchange = () => {
    translate();
    showAnswers();
    update();
  };
}

field("language").value = navigator.language.startsWith("pt") ? "pt" : "en";
translate();
listen();
const ready = fillMenus();
ready.catch(() => showFailure(say(canRun() ? "crashed" : "old_browser")));
