// Turns the options that an error or a note names into offers of the file's own values.
import { make, onSettled } from "./dom.js";
import { told } from "./runner.js";
import { language, say } from "./texts.js";

/** The errors that mean only that the file can be read in several ways. */
export const QUESTIONS =
  /^(mixed_rows|sum_of_totals|ambiguous_\w+|no_\w+_column|no_year|rival_values)$/;

/**
 * @param {string} option
 * @param {string} label
 * @param {string[]} texts
 * @param {string} [prefix] of each value
 * @returns {Offer[]} nothing when there is nothing to choose from
 */
function list(option, label, texts, prefix = "") {
  const values = [...new Set(texts)].map((text) => ({ text, value: prefix + text }));
  return values.length > 0 ? [{ option, label, values }] : [];
}

/**
 * The values of each column. TabNet's "420910 Joinville" goes by its name, as users look for it.
 * @param {[string, string][]} keys a column and a value of it
 * @returns {Offer[]}
 */
function filters(keys) {
  const { compare } = new Intl.Collator(language(), { numeric: true });
  return [...new Set(keys.map(([name]) => name))].map((name) => {
    const cells = new Set(keys.filter((key) => key[0] === name).map((key) => key[1]));
    const values = [...cells].map((cell) =>
      ({ text: cell.replace(/^(\d{2,}) (\p{Lu}.*)/u, "$2 ($1)"), value: `${name}=${cell}` }));
    return { option: "where", label: name, values: values.sort((a, b) => compare(a.text, b.text)) };
  });
}

/**
 * @param {Outcome} outcome
 * @param {string} option
 * @param {string[]} hints what the error has after the option: values, or placeholders in capitals
 * @returns {Offer[]}
 */
function offersOf(outcome, option, hints) {
  const all = (/** @type {FactKind} */ kind) => told(outcome, kind).map(([, value]) => value);
  // A file that could be read needs no other key than its places.
  const keys = [...told(outcome, "place"), ...outcome.ok ? [] : told(outcome, "key")];
  const keyNames = [...new Set(keys.map(([name]) => name))];
  switch (option) {
  case "where":
    if (hints.includes("region=NAME")) return list(option, "region", all("measure"), "region=");
    return filters(keys);
  case "by":
    return list(option, "by", hints.includes("region") ? ["region"] : keyNames);
  case "time":
    return list(option, "time", all("column"));
  case "sheet":
    return list(option, "sheet", all("sheet"));
  case "observe":
    return hints.filter((hint) => /^[a-z]+=/.test(hint)).flatMap((hint) => {
      const [series, source] = hint.split("=");
      const values = all(source === "NAME" ? "indicator" : "measure");
      const counted = !["active", "hospitalized"].includes(series);
      return (counted ? [series, `cumulative_${series}`] : [series])
        .flatMap((name) => list(option, name, values, `${name}=`));
    });
  case "year":
    return [{ option, label: option, typed: true }];
  case "sum":
  case "line-list":
    return [{ option, label: option }];
  case "date-order":
  case "decimal-mark":
  case "week-system":
    return list(option, option, hints.filter(Boolean));
  default:
    return [];
  }
}

/**
 * What would mend a run that failed, or read a file in another way.
 * @param {Outcome} outcome
 * @param {Answer[]} answers so far, which are not asked for again
 */
export function offers(outcome, answers) {
  const named = told(outcome, "option");
  const options = named.map(([option]) => option);
  // Places can always be chosen, and rows that could be told apart can be added up too.
  if (outcome.ok) options.unshift("where", "by");
  else if (options.includes("by") && options.includes("where")) options.push("sum");
  return [...new Set(options)]
    .flatMap((option) =>
      offersOf(outcome, option, named.filter(([name]) => name === option).map(([, hint]) => hint)))
    .filter(({ option, label }) =>
      !answers.some(({ offer }) => offer.option === option && offer.label === label));
}

/** @param {Answer} answer */
export function wordsOf({ offer, value }) {
  return offer.values || offer.typed ? [`--${offer.option}`, value] : [`--${offer.option}`];
}

/** @param {Offer} offer */
function labelOf({ option, label }) {
  if (option === "where") return label === "region" ? say("region") : say("only", label);
  if (option !== "observe") return say(label);
  const series = label.replace("cumulative_", "");
  return say(series === label ? "column_of" : "totals_of", say(series));
}

/**
 * A control for an offer. It gives `choose` the value, or null when an answer is taken back.
 * @param {Offer} offer
 * @param {string | null} chosen
 * @param {(value: string | null) => void} choose
 */
export function control(offer, chosen, choose) {
  const name = offer.option;
  if (offer.values) {
    const ours = ["date-order", "decimal-mark", "week-system"].includes(name);
    const select = make("select", { name }, new Option(say("not_chosen"), ""));
    onSettled(select, () => choose(select.value || null));
    for (const { text, value } of offer.values) {
      select.add(new Option(ours ? say(text) : text || say("empty_cell"), value));
    }
    select.value = chosen || "";
    return make("label", {}, labelOf(offer), select);
  }
  if (offer.typed) {
    const input = make("input", { name, inputMode: "numeric", value: chosen || "" });
    input.onchange = () => choose(input.value.trim() || null);
    return make("label", {}, labelOf(offer), input);
  }
  const box = make("input", { name, type: "checkbox", checked: chosen !== null });
  box.onchange = () => choose(box.checked ? "" : null);
  return make("label", { className: "flag" }, box, labelOf(offer));
}
