// Reads a word letter by letter: on the net, or as the opponent of a controller.

/** @import { Form, Step, Walked } from "./protocol.js" */
import { button, element, find, part, showPicture, showText } from "./dom.js";
import { Engine, Refusal } from "./engine.js";

const engine = new Engine();
const word = find("word", HTMLInputElement);

/** @type {Form} The net that the word is read on. */
let subject = {};
let isGame = false;
/** @type {Walked | undefined} */
let shown;
/** Each step starts from the one before it, so quick clicks wait for their turn. */
let queue = Promise.resolve();

/**
 * @param {Form} form
 * @param {{title: string, typed?: string, game?: boolean}} how
 */
export function begin(form, { title, typed = "", game = false }) {
  end();
  [subject, isGame, word.value] = [form, game, typed];
  part("stepper-title").textContent = title;
  part("stepper").hidden = false;
  part("stepper").classList.toggle("game", game);
  part("stepper").focus();
  go(() => ({ read: "0" }));
}

export function end() {
  engine.cancel();
  [shown, part("stepper").hidden] = [undefined, true];
  for (const id of ["letters", "runs", "walk-text", "walk-picture", "place"]) part(id).replaceChildren();
}

/** @param {(read: bigint) => Partial<Step>} move */
function go(move) {
  const form = subject;
  queue = queue.then(async () => {
    if (form !== subject) return;
    const step = { word: word.value, read: null, then: null, ...move(BigInt(shown?.read ?? 0)) };
    try {
      show(await engine.run("walk", { form, step }));
      part("word-error").textContent = "";
    } catch (error) {
      if (error instanceof Refusal) part("word-error").textContent = `error: ${error.message}`;
    }
  });
}

/** @param {Walked} walked */
function show(walked) {
  [shown, word.value] = [walked, walked.word];
  part("place").textContent = `${walked.read} of ${walked.length} letters read`;
  for (const id of ["first", "back"]) button(id).ariaDisabled = String(walked.read === "0");
  for (const id of ["next", "last"]) button(id).ariaDisabled = String(walked.read === walked.length);
  showLetters(walked);
  const runs = walked.runs.map((run) => `in ${run.state} with counter ${run.counter}`);
  const lines = isGame
    ? [...walked.moves.map((move) => `The controller takes ${move}.`), ...runs.map((run) => `It is ${run}.`)]
    : runs.map((run) => `A run is ${run}.`);
  part("runs").replaceChildren(...(lines.length > 0 ? lines : ["No run is left."]).map((line) => element("li", "", line)));
  showText(part("walk-text"), isGame ? "" : walked.text);
  if (!walked.svg) return part("walk-picture").replaceChildren();
  showPicture(part("walk-picture"), walked.svg);
  const states = part("walk-picture").querySelectorAll("g");
  walked.runs.forEach((run) => states[run.index]?.classList.add("current"));
}

/** @param {Walked} walked */
function showLetters({ letters }) {
  // The buttons stay from step to step, and so does the keyboard's focus.
  if (part("letters").childElementCount === 0) {
    part("letters").append(...letters.map(({ name }) => element("button", "", name)));
  }
  part("letters").querySelectorAll("button").forEach((choice, index) => {
    const isAllowed = () => !isGame || shown?.letters[index].is_offered;
    choice.ariaDisabled = String(!isAllowed());
    choice.onclick = () => go((read) => ({ read: String(read), then: isAllowed() ? index : null }));
  });
}

button("first").onclick = () => go(() => ({ read: "0" }));
button("back").onclick = () => go((read) => ({ read: String(read > 0n ? read - 1n : 0n) }));
button("next").onclick = () => go((read) => ({ read: String(read + 1n) }));
button("last").onclick = () => go(() => ({}));
button("close").onclick = () => (end(), button("step").focus());
word.onchange = () => go(() => ({}));
