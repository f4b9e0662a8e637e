// Takes the README's picture: CHROMIUM=chromium's path node web/tests/screenshot.js

import { join } from "node:path";
import { ROOT, answered, openSite } from "./site.js";

const site = await openSite();
const page = await site.browser.newPage({ viewport: { width: 1400, height: 900 } });
await page.goto(site.address);
await answered(page);
await page.selectOption("#question", "min-counter");
await page.click("#run");
await answered(page);
await page.screenshot({ path: join(ROOT, "docs", "images", "playground.png"), fullPage: true });
await site.close();
