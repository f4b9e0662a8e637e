// The playground: the form on one side, and the answers and pictures on the other.

/** @import { Explained, Form, Progress, Summary } from "./protocol.js" */
import { button, download, element, find, part, showPicture, showText } from "./dom.js";
import { Engine, Refusal } from "./engine.js";
import { examples } from "./examples.js";
import { fieldsOf, fill, fitQuestion, form, linkOf, showFailure, showNotes, values } from "./form.js";
import * as stepper from "./stepper.js";

/** The milliseconds without a key after which the text is read. */
const PAUSE = 250;
/** It has no environment, which would stay in force under a net that is pasted over it. */
const FIRST_EXAMPLE = "lift";

const [reader, solver] = [new Engine(), new Engine()];
const [shownSelect, exampleSelect] = [find("shown", HTMLSelectElement), find("example", HTMLSelectElement)];

/** @type {Summary[]} The answers to the form as it stands. */
let verdicts = [];
/** What would be known if the search were stopped now. */
let soFar = "";
/** @type {Explained["rejected"]} The word in the picture. */
let rejected = null;
let pause = 0;
/** Counts the pictures that were asked for, so that a slow one cannot replace a later one. */
let pictures = 0;

/** @param {"idle" | "working" | "done"} state */
function setState(state, status = "") {
  part("results").dataset.state = state;
  part("status").textContent = status;
  button("stop").ariaDisabled = String(state !== "working");
}

/** @param {Summary[]} answered */
function setVerdicts(answered) {
  [verdicts, rejected] = [answered, null];
  shownSelect.replaceChildren(new Option("the net", ""), ...verdicts.map((each, index) => new Option(each.question, String(index))));
  button("certificate").disabled = button("json").disabled = verdicts.length === 0;
  button("play").hidden = !verdicts.some((verdict) => verdict.controller);
}

/** No answer may stand beside a problem that it is not about. */
function forget() {
  clearTimeout(pause);
  reader.cancel();
  solver.cancel();
  stepper.end();
  fitQuestion();
  setVerdicts([]);
  setState("idle");
  showText(part("answer"), "");
  showNotes([]);
  part("picture").classList.add("stale");
}

/** Marks the mistakes, and gives whether there are none. */
async function read() {
  const notes = await reader.run("read", { form: values() });
  showNotes(notes);
  return !notes.some((note) => note.is_error);
}

/**
 * @param {string} format
 * @returns {Promise<Explained>}
 */
async function explain(format) {
  if (shownSelect.value) return solver.run("explain", { index: Number(shownSelect.value), format });
  return { drawing: await reader.run("draw", { form: values(), format }), rejected: null };
}

async function draw() {
  const turn = ++pictures;
  const drawn = await explain("svg").catch((error) => (error instanceof Refusal ? error : Promise.reject(error)));
  if (turn !== pictures) return;
  if (drawn instanceof Refusal) part("picture").replaceChildren(element("p", "hint", drawn.message));
  else showPicture(part("picture"), drawn.drawing);
  rejected = drawn instanceof Refusal ? null : drawn.rejected;
  part("picture").classList.remove("stale");
}

async function run() {
  forget();
  const asked = values();
  history.replaceState(null, "", linkOf(asked));
  soFar = "";
  setState("working", "reading");
  try {
    if (!(await read())) return setState("idle");
    const answers = await solver.run("ask", { form: asked });
    showText(part("answer"), answers.text);
    setVerdicts(answers.verdicts);
    setState("done");
  } catch (error) {
    if (error instanceof Refusal) setState("idle");
    throw error;
  }
  shownSelect.value = String(Math.max(0, verdicts.findIndex((verdict) => verdict.has_word)));
  await draw();
}

function stop() {
  if (part("results").dataset.state !== "working") return;
  reader.cancel();
  solver.cancel();
  if (soFar) showText(part("answer"), soFar);
  setVerdicts([]);
  setState("done", "Stopped.");
}

async function certify() {
  soFar = "";
  setState("working", "writing the certificate");
  const certificate = await solver.run("certify", {}).catch((error) => {
    if (error instanceof Refusal) setState("done");
    throw error;
  });
  setState("done");
  download("certificate.json", certificate);
}

/** @param {Form} given */
function load(given) {
  fill(given);
  return run();
}

/**
 * @param {HTMLInputElement} input
 * @param {string} field
 */
async function open(input, field) {
  const [file] = input.files ?? [];
  if (!file) return;
  const bytes = [...new Uint8Array(await file.arrayBuffer())];
  input.value = exampleSelect.value = "";
  const { text, format } = await reader.run("open", { name: file.name, bytes });
  const from = format === "ocn" ? "" : format;
  await load(field === "net" ? { net: text, from } : { ...values(), environment: text, environment_from: from });
}

function stepThrough() {
  const [typed, setting] = rejected ?? [];
  stepper.begin({ ...values(), ...setting }, { title: "Step through a word", typed });
}

/** Against the controller of the answer in the picture, or else of the last answer that has one. */
function play() {
  const shown = shownSelect.value ? verdicts[Number(shownSelect.value)].controller : null;
  const controller = shown ?? verdicts.findLast((verdict) => verdict.controller)?.controller;
  if (controller) stepper.begin(controller, { title: "Play the opponent", game: true });
}

async function copyLink() {
  history.replaceState(null, "", linkOf(values()));
  const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  part("status").textContent = copied ? "The link is copied." : "The link is in the address bar.";
}

/** A handler that shows what went wrong. */
const guarded = (/** @type {() => Promise<unknown>} */ action) => () => void action().catch(showFailure);

solver.onProgress = (/** @type {Progress} */ { status, text }) => {
  part("status").textContent = status;
  soFar = text;
};
form.oninput = ({ target }) => {
  if (!(target instanceof HTMLElement && target.hasAttribute("name"))) return;
  forget();
  if (target.id === "net") exampleSelect.value = "";
  pause = setTimeout(guarded(async () => (await read()) && draw()), PAUSE);
};
form.onsubmit = (event) => {
  event.preventDefault();
  // On a phone, the answers are below the form.
  guarded(() => run().then(() => verdicts.length > 0 && part("answer").scrollIntoView({ block: "nearest" })))();
};
document.onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  if (event.key === "Escape") stop();
};
for (const field of ["net", "environment"]) {
  const input = find(`${field}-file`, HTMLInputElement);
  input.onchange = guarded(() => open(input, field));
  button(`open-${field}`).onclick = () => input.click();
}
shownSelect.onchange = guarded(draw);
button("stop").onclick = stop;
button("step").onclick = stepThrough;
button("play").onclick = play;
button("link").onclick = guarded(copyLink);
button("svg").onclick = guarded(async () => download("net.svg", (await explain("svg")).drawing));
button("tikz").onclick = guarded(async () => download("net.tex", (await explain("tikz")).drawing));
button("json").onclick = () => download("answers.jsonl", verdicts.map((verdict) => `${verdict.json}\n`).join(""));
button("certificate").onclick = guarded(certify);

const hasLink = () => /(^#|&)net=/.test(location.hash);
const followLink = guarded(async () => {
  if (!hasLink()) return;
  exampleSelect.value = "";
  forget();
  await load(fieldsOf(location.hash));
});
onhashchange = followLink;
part("not-started").remove();
followLink();

guarded(async () => {
  const all = await examples();
  exampleSelect.append(...[...all.keys()].map((title) => new Option(title)));
  exampleSelect.onchange = guarded(async () => exampleSelect.value && load(all.get(exampleSelect.value) ?? {}));
  if (hasLink() || values().net) return;
  exampleSelect.value = all.has(FIRST_EXAMPLE) ? FIRST_EXAMPLE : [...all.keys()][0];
  await load(all.get(exampleSelect.value) ?? {});
})();
