// Runs the library. The first message is the compiled module, and each later one is a request as JSON.

/** @typedef {{memory: WebAssembly.Memory, room(length: number): number, serve(): void}} Library */

/** The kinds of message, by their numbers in crates/ocnet-web/src/host.rs. */
const KINDS = ["reply", "progress", "panic"];

/** @type {Promise<Library> | undefined} */
let started;

/** @param {WebAssembly.Module} module */
async function start(module) {
  /** @type {(kind: number, address: number, length: number) => void} */
  const send = (kind, address, length) => {
    const bytes = new Uint8Array(library.memory.buffer, address >>> 0, length >>> 0);
    postMessage({ kind: KINDS[kind], text: new TextDecoder().decode(bytes) });
  };
  const instance = await WebAssembly.instantiate(module, { host: { send, milliseconds: () => performance.now() } });
  const library = /** @type {Library} */ (instance.exports);
  return library;
}

onmessage = async ({ data }) => {
  if (!started) return void (started = start(data));
  try {
    const library = await started;
    const request = new TextEncoder().encode(data);
    const address = library.room(request.length) >>> 0;
    new Uint8Array(library.memory.buffer, address, request.length).set(request);
    library.serve();
  } catch (error) {
    postMessage({ kind: "panic", text: String(error) });
  }
};
