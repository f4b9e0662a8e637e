// The examples, which scripts/build-web copies from the repository.

/** @import { Form } from "./protocol.js" */

/** @param {string} name */
async function file(name) {
  const response = await fetch(`examples/${name}`);
  if (!response.ok) throw new Error(`the example ${name} is missing`);
  return response.text();
}

/** @returns {Promise<Map<string, Form>>} Each example, and again with the options that its comments suggest. */
export async function examples() {
  const names = (await file("index.txt")).split("\n").filter(Boolean);
  const nets = new Map(await Promise.all(names.map(async (name) => /** @type {const} */ ([name, await file(name)]))));
  const all = new Map();
  for (const [name, net] of nets) {
    const [title, { options, words }] = [name.replace(/\.ocn$/, ""), suggested(net, nets)];
    all.set(title, { net });
    if (words.length > 0) all.set(`${title}, ${words.join(", ")}`, { net, ...options });
  }
  return all;
}

/**
 * The options of `ocn` that the comments of a net name, as fields and in words.
 * @param {string} net
 * @param {Map<string, string>} nets
 */
function suggested(net, nets) {
  const comments = [...net.matchAll(/^#(.*)$/gm)].map(([, line]) => line).join(" ");
  const all = (/** @type {RegExp} */ pattern) => [...new Set([...comments.matchAll(pattern)].map((found) => found[1]))];
  const [environment] = all(/--assume\s+examples\/(\S+\.ocn)/g);
  const [regex, never] = [all(/--assume-regex\s+'([^']*)'/g), all(/--never\s+'([^']*)'/g)];
  const [capacity = ""] = all(/--capacity\s+(\d+)/g);
  const online = comments.includes("--online") ? "on" : "";
  const words = [
    environment && `assuming ${environment.replace(/\.ocn$/, "")}`,
    regex.length + never.length > 0 && "with patterns",
    capacity && `capacity ${capacity}`,
    online && "with a controller",
  ];
  return {
    options: { environment: nets.get(environment) ?? "", regex: regex.join("\n"), never: never.join("\n"), capacity, online },
    words: words.filter(Boolean),
  };
}
