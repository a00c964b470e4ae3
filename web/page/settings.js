// The form's controls, as words of a command line.
import { byId, field, make } from "./dom.js";
import { run, told } from "./runner.js";
import { say } from "./texts.js";

const form = /** @type {HTMLFormElement} */ (byId("settings"));
/** @type {string[]} */
let readOptions = [];
/** @type {Map<string, File>} by the id of the control, which uses the file while it names it */
const attached = new Map();
const ownModel = new Option();

/** @param {File} file as a word that is not taken for an option, a number or a built-in model */
export function pathOf({ name }) {
  return /^[^-].*\.[a-z]/i.test(name) ? name : `./${name}`;
}

/**
 * @param {"population" | "model"} id
 * @param {File} file
 */
export function attach(id, file) {
  attached.set(id, file);
  if (id === "model") {
    ownModel.text = ownModel.value = pathOf(file);
    byId(id).append(ownModel);
  }
  field(id).value = pathOf(file);
}

/** @param {string} id */
function namesFile(id) {
  const file = attached.get(id);
  return file !== undefined && field(id).value === pathOf(file);
}

/** The files of populations and of a model that the controls name. */
export function attachments() {
  return [...attached].filter(([id]) => namesFile(id)).map(([, file]) => file);
}

/** Offers the diseases, the printed tables and the models that the command has. */
export async function fillMenus() {
  const choices = told(await run({ words: ["choices"], files: [] }), "choice");
  const of = (/** @type {string} */ wanted) =>
    choices.filter(([name]) => name === wanted).map(([, value]) => value);
  readOptions = of("read");
  for (const value of of("disease")) {
    const option = make("option", { value }, say(value));
    option.dataset.text = value;
    byId("disease").append(option);
  }
  for (const id of of("reproduce")) byId("table").append(new Option(id));
  const models = await run({ words: ["models", "--format", "json"], files: [] });
  for (const { model } of JSON.parse(models.stdout)) byId("model").append(new Option(model));
}

/** @param {Record<string, string>} values by the controls' ids; the others are emptied */
export function resetSettings(values) {
  attached.clear();
  ownModel.remove();
  form.reset();
  for (const [id, value] of Object.entries(values)) {
    Object.assign(field(id), { value, checked: true });
  }
}

/** A file, or whole people with or without marks between thousands: "1.500" is never 1.5. */
export function populationIsValid() {
  return namesFile("population")
    || /^(\d*|\d{1,3}([., ])\d{3}(\2\d{3})*)$/.test(field("population").value.trim());
}

/** @param {string[]} ids */
function wordsOf(ids) {
  return ids.flatMap((id) => {
    const typed = field(id).value;
    const value = id === "population" && !namesFile(id) ? typed.replace(/\D/g, "") : typed;
    return value ? [`--${id}`, value] : [];
  });
}

/**
 * What was typed as other options, split at the spaces that are outside quotes.
 * @param {boolean} ofData those that bear on the reading, or the rest
 */
function typedWords(ofData) {
  const words = field("more").value.match(/(?:"[^"]*"|'[^']*'|\S)+/g) || [];
  let reads = false;
  return words.filter((word) => {
    if (word.startsWith("--")) reads = readOptions.includes(word.slice(2).split("=")[0]);
    return reads === ofData;
  }).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export function dataWords() {
  const weekly = field("weekly").checked ? ["--weekly"] : [];
  return [...wordsOf(["from", "to", "population"]), ...weekly, ...typedWords(true)];
}

export function modelWords() {
  return [...wordsOf(["disease", "model"]), ...typedWords(false)];
}
