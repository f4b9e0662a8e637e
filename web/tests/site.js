// Serves target/web on the loopback address, and opens it in a browser.

import { spawnSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const SITE = join(ROOT, "target", "web");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Runs the command in the repository's root. */
export function ocn(args, input) {
  return spawnSync(process.env.OCN, args.map(String), { cwd: ROOT, input, encoding: "utf8" });
}

export async function openSite() {
  const server = createServer(async (request, response) => {
    const path = request.url === "/" ? "/index.html" : normalize(request.url);
    const body = await readFile(join(SITE, path)).catch(() => null);
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(path)] ?? "application/octet-stream" });
    response.end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  const close = async () => (await browser.close(), server.close());
  return { browser, close, address: `http://127.0.0.1:${server.address().port}/` };
}

/** Waits for the answers and their picture, and gives the answers' text. */
export async function answered(page) {
  const ready = "#results[data-state=done] #picture:not(.stale), #notes .error";
  const found = await page.waitForSelector(ready, { state: "attached" });
  if ((await found.getAttribute("id")) !== "picture") throw new Error(await found.innerText());
  return page.innerText("#answer");
}

/** Goes to a link in the page that is open. */
export async function follow(page, fields) {
  const hash = Object.entries(fields).map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&");
  const change = (hash) =>
    new Promise((changed) => {
      history.replaceState(null, "", "#");
      addEventListener("hashchange", () => changed(), { once: true });
      location.hash = hash;
    });
  await page.evaluate(change, hash);
}
