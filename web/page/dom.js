// Elements. Text is only ever set as text, never as markup.

const TYPING_PAUSE = 1000; // milliseconds, after which browsers take a letter to start a new name

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no ${id}.`);
  return found;
}

/** @param {string} id of an input or a select */
export function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Gives `take` the files that are chosen in an input, also when they are those of last time.
 * @param {string} id
 * @param {(files: File[]) => void} take
 */
export function onFiles(id, take) {
  field(id).onchange = (event) => {
    event.stopPropagation();
    const chosen = [...field(id).files || []];
    field(id).value = "";
    if (chosen.length > 0) take(chosen);
  };
}

/**
 * Calls `take` when a menu has changed. Each letter of a name that is typed changes it, so after a
 * key it waits for a pause, for Enter, or for the focus to leave.
 * @param {HTMLSelectElement} menu
 * @param {() => void} take
 */
export function onSettled(menu, take) {
  let timer = 0;
  let changed = false;
  const settle = () => {
    const wanted = changed && menu.isConnected;
    clearTimeout(timer);
    timer = 0;
    changed = false;
    if (wanted) take();
  };
  menu.onblur = settle;
  menu.onkeydown = (event) => {
    if (event.key === "Enter" && changed) {
      event.preventDefault();
      return settle();
    }
    clearTimeout(timer);
    timer = window.setTimeout(settle, TYPING_PAUSE);
  };
  menu.onchange = () => {
    changed = true;
    if (!timer) settle();
  };
}

/** @param {string} id of a script element that holds a file in base 64 */
export function embedded(id) {
  const text = atob(byId(id).textContent || "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string} svg as an image's source, in which nothing can run */
export function pictureOf(svg) {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/**
 * Points a link at `content`, and frees what it pointed at.
 * @param {HTMLElement} link
 * @param {BlobPart} content
 * @param {string} type
 */
export function point(link, content, type) {
  URL.revokeObjectURL(link.getAttribute("href") || "");
  link.setAttribute("href", URL.createObjectURL(new Blob([content], { type })));
}

/** @param {Record<string, string | number | null>[]} rows with the same keys */
export function tableOf(rows) {
  const keys = Object.keys(rows[0] || {}).filter((key) => rows.some((row) => row[key] !== null));
  const line = (/** @type {"th" | "td"} */ tag, /** @type {unknown[]} */ cells) =>
    make("tr", {}, ...cells.map((cell) => make(tag, {}, cell === null ? "" : String(cell))));
  return make("table", {}, line("th", keys),
    ...rows.map((row) => line("td", keys.map((key) => row[key]))));
}
