// The fields that hold the problem, the link that holds the fields, and the marks on mistakes.

/** @import { Form, Note } from "./protocol.js" */
import { element, find, part } from "./dom.js";
import { Cancelled, Refusal } from "./engine.js";

export const form = find("problem", HTMLFormElement);

/** @typedef {HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement} Field */
const fields = /** @type {Field[]} */ ([...form.querySelectorAll("[name]")]);

/** @returns {Form} The fields that are not empty. One that the question does not take is disabled, and left out. */
export function values() {
  const typed = [...new FormData(form)].map(([name, value]) => [name, String(value)]);
  return Object.fromEntries(typed.filter(([, value]) => value !== ""));
}

/**
 * Fills in the given fields, and empties the others.
 * @param {Form} given
 */
export function fill(given) {
  for (const field of fields) {
    const value = given[field.name] ?? "";
    if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = value !== "";
    else field.value = value;
    if (field instanceof HTMLSelectElement && field.selectedIndex < 0) field.selectedIndex = 0;
  }
  for (const details of form.querySelectorAll("details")) {
    details.open = fields.some((field) => details.contains(field) && given[field.name]);
  }
}

/** Disables the fields that the chosen question does not take. */
export function fitQuestion() {
  const question = find("question", HTMLSelectElement).value || "check";
  for (const field of fields) field.disabled = field.dataset.for?.split(" ").includes(question) === false;
}

/** @param {Form} given */
export function linkOf(given) {
  const pairs = Object.entries(given).map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  return `#${pairs.join("&")}`;
}

/**
 * The fields in a link. `URLSearchParams` would read the `+` of an effect as a space.
 * @param {string} hash
 * @returns {Form}
 */
export function fieldsOf(hash) {
  const start = new RegExp(`&(?=(?:${fields.map((field) => field.name).join("|")})=)`);
  const pairs = hash.slice(1).split(start).map((pair) => [pair.split("=", 1)[0], pair.slice(pair.indexOf("=") + 1)]);
  try {
    return Object.fromEntries(pairs.map(([name, value]) => [name, decodeURIComponent(value)]));
  } catch {
    throw new Refusal("the link is damaged or cut short; copy all of it again");
  }
}

/**
 * Lists the notes, and marks their places.
 * @param {Note[]} notes
 */
export function showNotes(notes) {
  for (const field of fields) {
    const own = notes.filter((note) => note.field === field.name);
    field.setAttribute("aria-invalid", String(own.some((note) => note.is_error)));
    if (field instanceof HTMLTextAreaElement) mark(field, own);
  }
  part("notes").replaceChildren(...notes.map(listed));
}

/**
 * Shows why a request failed, unless it was only given up.
 * @param {unknown} error
 */
export function showFailure(error) {
  if (!(error instanceof Cancelled)) showNotes([(error instanceof Refusal ? error : new Refusal(String(error))).note]);
}

/** @param {Note} note */
function listed(note) {
  const kind = note.is_error ? "error" : "warning";
  const where = note.field === "environment" ? " in the environment" : "";
  const item = element("li", kind, element("pre", "", `${kind}${where}: ${note.text}`));
  const field = fields.find((field) => field.name === note.field);
  if (field instanceof HTMLTextAreaElement && note.place) {
    const [start, end] = range(field.value, note.place);
    const go = element("button", "", `Go to line ${note.place[0]}`);
    go.type = "button";
    go.onclick = () => {
      field.closest("details")?.setAttribute("open", "");
      field.focus();
      field.setSelectionRange(start, end);
    };
    item.append(go);
  }
  return item;
}

/**
 * The offsets of a place. The library counts characters, and strings count UTF-16 units.
 * @param {string} text
 * @param {[number, number, number]} place
 */
function range(text, [line, column, width]) {
  const lines = text.split("\n", line);
  const characters = [...(lines.pop() ?? "")];
  const before = lines.reduce((sum, each) => sum + each.length + 1, 0);
  return [column - 1, column - 1 + width].map((count) => before + characters.slice(0, count).join("").length);
}

/**
 * An editor is a clear text area over a copy of its text, which has the marks, beside the numbers of the lines.
 * @param {HTMLTextAreaElement} area
 * @param {Note[]} notes
 */
function mark(area, notes) {
  const [numbers, copy] = area.parentElement?.querySelectorAll("pre") ?? [];
  if (!copy) return;
  const marked = notes.flatMap((note) => (note.place ? [{ note, at: range(area.value, note.place) }] : []));
  let done = 0;
  copy.replaceChildren();
  for (const { note, at } of marked.sort((a, b) => a.at[0] - b.at[0])) {
    if (at[0] < done) continue;
    copy.append(area.value.slice(done, at[0]), element("mark", note.is_error ? "error" : "warning", area.value.slice(...at)));
    done = at[1];
  }
  numbers.textContent = area.value.split("\n").map((_, index) => index + 1).join("\n");
  const follow = () => {
    copy.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
    numbers.style.translate = `0 ${-area.scrollTop}px`;
  };
  (area.onscroll = follow)();
}
