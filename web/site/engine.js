// The library in a worker, so that the page stays alive and any work can be stopped.

/** @import { Note, Progress, Tasks } from "./protocol.js" */

const compiled = fetch("ocnet.wasm")
  .then((response) => response.arrayBuffer())
  .then(WebAssembly.compile);

/** A request that the library refused, or that it could not finish. */
export class Refusal extends Error {
  /** @param {Note | string} note */
  constructor(note) {
    super(typeof note === "string" ? note : note.text);
    /** @type {Note} */
    this.note = typeof note === "string" ? { is_error: true, text: note, field: null, place: null } : note;
  }
}

/** A request that was given up. Nothing is shown for it. */
export class Cancelled extends Error {}

export class Engine {
  /** @type {Promise<Worker> | undefined} */
  #worker;
  /** @type {{resolve(reply: any): void, reject(why: Error): void}[]} The requests under way, oldest first. */
  #waiting = [];
  /** @type {(progress: Progress) => void} */
  onProgress = () => {};

  /**
   * @template {keyof Tasks} Task
   * @param {Task} task
   * @param {Tasks[Task][0]} request
   * @returns {Promise<Tasks[Task][1]>}
   */
  run(task, request) {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      (this.#worker ??= this.#start()).then(
        (worker) => worker.postMessage(JSON.stringify({ task, ...request })),
        (error) => this.#end(new Refusal(`the library could not be loaded: ${error}`)),
      );
    });
  }

  /** Gives up the requests under way. */
  cancel() {
    if (this.#waiting.length > 0) this.#end(new Cancelled());
  }

  async #start() {
    const ours = this.#waiting;
    const module = await compiled;
    const worker = new Worker("worker.js");
    // What an ended worker had already sent must not pass for the reply to a later request.
    worker.onmessage = ({ data }) => ours === this.#waiting && this.#receive(data.kind, data.text);
    worker.onerror = () => ours === this.#waiting && this.#end(new Refusal("the worker could not be started"));
    worker.postMessage(module);
    return worker;
  }

  /**
   * @param {string} kind
   * @param {string} text
   */
  #receive(kind, text) {
    if (kind === "progress") return this.onProgress(JSON.parse(text));
    if (kind === "panic") return this.#end(new Refusal(`the work ended early, for lack of memory or by a fault: ${text}`));
    const [reply, request] = [JSON.parse(text), this.#waiting.shift()];
    if ("Ok" in reply) request?.resolve(reply.Ok);
    else request?.reject(new Refusal(reply.Err));
  }

  /** @param {Error} why */
  #end(why) {
    this.#worker?.then((worker) => worker.terminate()).catch(() => {});
    this.#waiting.forEach((request) => request.reject(why));
    [this.#worker, this.#waiting] = [undefined, []];
  }
}
