// The playground as a user meets it. Each test also fails on a script error, or on a request to another host.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT, SITE, answered, follow, ocn, openSite } from "./site.js";

const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");
const folder = mkdtempSync(join(tmpdir(), "ocnet-"));
const SMALL = "initial: q\naccepting: q\ncounter: 2\nq -> q : take -1\nq -> q : give +1\n";

let site;
before(async () => (site = await openSite()));
after(async () => (await site.close(), rmSync(folder, { recursive: true })));

function inPage(name, body, { hash = "", viewport } = {}) {
  test(name, async () => {
    const [page, faults] = [await site.browser.newPage({ viewport }), []];
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(site.address) || faults.push(request.url()));
    await page.goto(site.address + hash);
    await answered(page);
    await body(page).finally(() => page.close());
    assert.deepEqual(faults, []);
  });
}

/** The first paragraph of each answer, whatever its line breaks. */
const headlines = (text) => text.replace(/\s+/g, " ").match(/\b(universal|min-\w+)[\w ,-]*: (yes|no|unknown)[^.]*\./g);
const sentences = (text) => text.slice(text.indexOf("alphabet")).replace(/\s+/g, " ").trim();

async function saved(page, id, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(id)]);
  await download.saveAs(join(folder, name));
  return join(folder, name);
}

function file(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test("the whole site is under 2 MB compressed", (context) => {
  const files = readdirSync(SITE, { recursive: true }).map((name) => join(SITE, name));
  const sizes = files.filter((path) => statSync(path).isFile()).map((path) => gzipSync(readFileSync(path)).length);
  const size = sizes.reduce((sum, each) => sum + each);
  context.diagnostic(`${size} bytes with gzip`);
  assert.ok(size < 2_000_000);
});

inPage("each example loads, and has the command's answers and a picture", async (page) => {
  const titles = (await page.locator("#example option").allInnerTexts()).slice(1);
  const names = readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".ocn"));
  assert.deepEqual(titles.filter((title) => !title.includes(",")).map((title) => `${title}.ocn`).sort(), names.sort());
  for (const title of titles) {
    await page.selectOption("#example", title);
    const text = await answered(page);
    const form = await page.evaluate(() => Object.fromEntries(new FormData(document.forms[0])));
    assert.equal(form.net, example(`${title.split(",")[0]}.ocn`));
    const each = (option, lines) => lines.split("\n").filter(Boolean).flatMap((line) => [option, line]);
    const options = [
      each("--assume", form.environment && file("environment.ocn", form.environment)),
      each("--assume-regex", form.regex),
      each("--never", form.never),
      each("--capacity", form.capacity),
      form.online ? ["--online"] : [],
    ];
    const expected = headlines(ocn(["check", "-", ...options.flat()], form.net).stdout);
    assert.equal(expected.length, 3, title);
    assert.deepEqual(headlines(text), expected, title);
    assert.equal(await page.locator("#picture svg").count(), 1, title);
  }
});

inPage("200 seeded nets have the command's answers", async (page) => {
  const answers = new Set();
  for (let seed = 0; seed < 200; seed++) {
    const family = ["general", "general", "deterministic", "unambiguous", "one-letter"][seed % 5];
    const isHuge = seed % 3 === 1 && ["deterministic", "unambiguous"].includes(family);
    const effects = isHuge ? "-1000000000000..1000000000000" : "-2..3";
    const shape = ["--seed", seed, "--states", 2 + (seed % 4), "--counter", seed % 6, `--effects=${effects}`];
    const net = ocn(["gen", family, ...shape]).stdout;
    const capacity = seed % 3 === 0 ? { capacity: "7" } : {};
    // Each question about a controller of a store is decidable, so no answer depends on the clock.
    const online = seed % 9 === 0 ? { online: "on" } : {};
    const options = [...(capacity.capacity ? ["--capacity", 7] : []), ...(online.online ? ["--online"] : [])];
    const expected = ocn(["check", "-", ...options], net);
    assert.equal(expected.status, 0, `seed ${seed}: ${expected.stderr}`);
    await follow(page, { net, ...capacity, ...online });
    assert.deepEqual(headlines(await answered(page)), headlines(expected.stdout), `seed ${seed}`);
    headlines(expected.stdout).forEach((line) => answers.add(line.match(/^[\w-]+|yes|no/g).slice(0, 2).join()));
  }
  assert.equal(answers.size, 8, `each question has had both answers: ${[...answers]}`);
});

inPage(
  "a link loads its net and runs check, in the command's words",
  async (page) => {
    assert.equal(await page.inputValue("#net"), SMALL);
    assert.equal(sentences(await answered(page)), sentences(ocn(["check", "-", "--threads", 1], SMALL).stdout));
    await page.evaluate(() => (location.hash = "net=%E2%8"));
    await page.waitForSelector("#notes :text('the link is damaged')");
    assert.equal(await page.innerText("#answer"), "");
  },
  { hash: `#net=${encodeURIComponent(SMALL)}` },
);

inPage("the link holds the whole problem", async (page) => {
  await follow(page, { net: SMALL, never: "take{3}", regex: "(take take give give)*", question: "min-counter" });
  const text = await answered(page);
  assert.match(text, /min-counter: yes, 2/);
  await page.reload();
  assert.equal(await answered(page), text);
});

inPage("a mistake is marked at its place, and the old answers go", async (page) => {
  await page.fill("#net", "# 😀\ninitial: q\naccepting: q\nalphabet: a\n");
  assert.equal(await page.innerText("#answer"), "");
  await page.locator("#net").pressSequentially('"😀" -> q : oops -1');
  await page.waitForSelector("#notes .error :text('oops')");
  assert.equal(await page.innerText("mark.error"), "oops");
  assert.match(await page.innerText("#notes"), /line 5, column 12/);
  assert.equal(await page.getAttribute("#net", "aria-invalid"), "true");
  await page.click("text=Go to line 5");
  await page.keyboard.type("a");
  await page.waitForSelector("#picture:not(.stale) :text('a −1')");
  assert.equal(await page.locator("mark.error").count(), 0);
});

inPage("a long search stops with what is known, and the page goes on", async (page) => {
  // Its least counter would tell whether a two-counter machine halts.
  const hard = { net: ocn(["gen", "minsky", "examples/challenges/doubling.2cm"]).stdout, question: "min-counter" };
  await follow(page, { ...hard, timeout: "none" });
  await page.waitForSelector("#status:has-text('at least')");
  await page.click("#stop");
  assert.match(await page.innerText("#answer"), /min-counter: unknown\. The work was interrupted\. .* at least \d/);
  await follow(page, { ...hard, timeout: "0.2" });
  assert.match(await answered(page), /unknown\. The time ran out/);
  await follow(page, { net: SMALL });
  assert.match(await answered(page), /universal: no/);
});

inPage("a word is stepped through, by keyboard alone", async (page) => {
  const press = async (id) => {
    for (let tabs = 0; !(await page.locator(id).evaluate((it) => it === document.activeElement)); tabs++) {
      assert.ok(tabs < 80, `Tab reaches ${id}`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await follow(page, { net: SMALL, question: "universal" });
  await answered(page);
  await press("#run");
  await answered(page);
  await press("#step");
  await page.waitForSelector("text=0 of 3 letters read");
  await press("#next");
  await page.waitForSelector("text=A run is in q with counter 1.");
  assert.equal(await page.locator("#walk-picture .current").count(), 1);
  await press("#last");
  await page.waitForSelector("text=No run is left.");
  assert.match(await page.innerText("#walk-text"), /would go below zero/);
  await press("#back");
  await press("#letters button:text-is('give')");
  await page.waitForSelector("text=A run is in q with counter 1.");
  assert.match(await page.inputValue("#word"), /^take( take|\^2) give$/);
});

inPage("the opponent plays against a controller, and cannot drain it", async (page) => {
  const net = `initial: home\naccepting: *\nhome -> safe : go -2\nhome -> bold : go -1
    safe -> home : storm -1\nsafe -> home : sun +full\nbold -> home : storm -9\nbold -> home : sun +full\n`;
  await follow(page, { net, regex: "(go (storm | sun))*", never: "storm go storm", question: "min-capacity", online: "on" });
  assert.match(await answered(page), /yes, 4/);
  await page.click("#play");
  const letter = (name) => page.locator(`#letters button:text-is('${name}')`);
  for (const [name, counter] of [["go", 2], ["storm", 1], ["go", 0]]) {
    await letter(name).click();
    await page.waitForSelector(`#runs :text('counter ${counter}.')`);
  }
  assert.match(await page.innerText("#runs"), /The controller takes home\S* -> bold\S* : go -1/);
  assert.equal(await letter("storm").getAttribute("aria-disabled"), "true");
  await letter("sun").click();
  await page.waitForSelector("#runs :text('counter 4.')");
});

inPage("a name made of markup stays text", async (page) => {
  const [state, letter] = ["<img src=x onerror=alert(1)>", "</text><script>f()</script>"];
  const [q, a] = [state, letter].map((name) => JSON.stringify(name));
  await follow(page, { net: `initial: ${q}\naccepting: *\n${q} -> ${q} : ${a} -1\n` });
  assert.ok((await answered(page)).includes(state));
  await page.click("#step");
  await page.waitForSelector("#walk-picture svg");
  for (const [where, name] of [["#picture", state], ["#picture", letter], ["#runs", state], ["#letters", letter]]) {
    assert.ok((await page.textContent(where)).includes(name), where);
  }
  assert.equal(await page.locator("main img, main script").count(), 0);
  await page.fill("#net", `initial: ${state}`);
  await page.waitForSelector("#notes .error");
  assert.equal(await page.locator("main img, main script").count(), 0);
});

inPage("a file opens in each format, and in UTF-16", async (page) => {
  const plain = "initial: p\naccepting: p\np -> q : a\nq -> p : a, b\np -> p : b\n";
  const files = ["json", "mata", "ba", "timbuk", "jff", "dot", "fst"].map((extension) => {
    assert.equal(ocn(["convert", "-", "-o", join(folder, `net.${extension}`)], plain).status, 0);
    return join(folder, `net.${extension}`);
  });
  for (const path of [...files, file("wide.ocn", Buffer.from(`\ufeff${plain}`, "utf16le"))]) {
    await page.fill("#net", "");
    await page.setInputFiles("#net-file", path);
    assert.deepEqual(headlines(await answered(page)), headlines(ocn(["check", path]).stdout), path);
  }
});

inPage("the pictures and the certificate are saved", async (page) => {
  await follow(page, { net: SMALL, question: "min-counter" });
  await answered(page);
  const net = file("small.ocn", SMALL);
  for (const [id, format] of [["#svg", "svg"], ["#tikz", "tikz"]]) {
    const expected = ocn(["draw", net, "--question", "min-counter", "--to", format]).stdout;
    assert.equal(readFileSync(await saved(page, id, "picture"), "utf8"), expected);
  }
  assert.equal(ocn(["verify", net, await saved(page, "#certificate", "certificate.json")]).status, 0);
  assert.equal(JSON.parse(readFileSync(await saved(page, "#json", "answers.jsonl"), "utf8")).answer, "no");
});

inPage(
  "nothing is wider than a phone",
  async (page) => {
    await page.evaluate(() => document.querySelectorAll("details").forEach((details) => (details.open = true)));
    await page.click("#step");
    await page.waitForSelector("#walk-picture svg");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  },
  { viewport: { width: 360, height: 740 } },
);
