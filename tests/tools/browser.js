// igv.js shows the tracks, and the report works, in headless Chromium.
// With SCREENSHOTS set to a folder, this also makes the README's pictures there.

const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const http = require("node:http");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { chromium } = require("playwright-core");

const sh = (command) => execSync(command, { encoding: "utf8" }).trim();
const SCAN = "swapscan scan -q -k 2 -f probes.fa genome.fa";
let server, browser;

function serve(request, response) {
  const name = path.basename(new URL(request.url, "http://127.0.0.1").pathname);
  if (!fs.existsSync(name)) return response.writeHead(404).end();
  const bytes = fs.readFileSync(name);
  const range = /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? "");
  if (!range) return response.end(bytes);
  const [from, to] = [Number(range[1]), Math.min(Number(range[2] || Infinity), bytes.length - 1)];
  response.writeHead(206, { "Content-Range": `bytes ${from}-${to}/${bytes.length}` });
  response.end(bytes.subarray(from, to + 1));
}

before(async () => {
  sh("samtools faidx genome.fa");
  server = http.createServer(serve);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const off = ["gpu", "quic", "background-networking", "component-update", "sync"];
  const args = off.map((feature) => `--disable-${feature}`);
  browser = await chromium.launch({ executablePath: sh("command -v chromium"), args });
});

after(async () => {
  await browser.close();
  server.close();
});

// Opens a file of this folder. A request to anywhere else is stopped, and is an error.
async function open(name, width, height) {
  const origin = `http://127.0.0.1:${server.address().port}/`;
  const page = await browser.newPage({ viewport: { width, height } });
  const errors = [];
  await page.route(
    (url) => !url.href.startsWith(origin),
    (route) => {
      errors.push(`a request for ${route.request().url()}`);
      return route.abort();
    },
  );
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(origin + name);
  return { page, errors };
}

async function screenshot(subject, name, options) {
  const folder = process.env.SCREENSHOTS;
  if (folder) await subject.screenshot({ path: path.join(folder, name), ...options });
}

test("igv.js has every feature in its place", async () => {
  const rows = sh(`${SCAN} --format bed9`).split("\n").map((row) => row.split("\t"));
  const record = rows[0][0];
  sh(`${SCAN} -o hits.bed && ${SCAN} --format bed9 -o hits.bed.gz --index && ${SCAN} -o hits.bb`);
  const igv = path.join(process.env.NODE_PATH, "igv/dist/igv.min.js");
  fs.copyFileSync(igv, "igv.js");
  fs.writeFileSync("igv.html", '<!DOCTYPE html><meta charset="utf-8"><link rel="icon" href="data:,"><div id="igv"></div><script src="igv.js"></script>');

  const { page, errors } = await open("igv.html", 1100, 500);
  const tracks = await page.evaluate(async (record) => {
    const view = await igv.createBrowser(document.getElementById("igv"), {
      loadDefaultGenomes: false,
      reference: { fastaURL: "genome.fa", indexURL: "genome.fa.fai" },
      locus: `${record}:999,980-1,000,235`,
    });
    const features = [];
    for (const files of [{ url: "hits.bed" }, { url: "hits.bed.gz", indexURL: "hits.bed.gz.tbi" }, { url: "hits.bb" }]) {
      const track = await view.loadTrack({ ...files, name: files.url, height: 60 });
      const found = await track.getFeatures(record, 0, 5e6, 1);
      features.push(found.map((f) => [f.start, f.end, f.name, f.strand, f.cdStart, f.cdEnd, f.color].map(String)));
    }
    return features;
  }, record);

  const expected = rows.map((row) => [row[1], row[2], row[3], row[5], row[6], row[7], `rgb(${row[8]})`]);
  const sorted = (features, fields) => features.map((feature) => feature.slice(0, fields).join()).sort();
  assert.equal(expected.length, 632);
  [4, 7, 7].forEach((fields, track) => assert.deepEqual(sorted(tracks[track], fields), sorted(expected, fields)));
  assert.deepEqual(errors, []);
  await screenshot(page.locator("#igv"), "track.png");
});

async function openReport(scan) {
  sh(`${scan} --format tsv -o hits.tsv --stats run.json`);
  sh("swapscan report hits.tsv --lengths run.json --title 'Probes in E. coli 536' -o report.html");
  const { page, errors } = await open("report.html", 1200, 900);
  const names = () => page.locator("#patterns tbody tr:visible td:first-child").allTextContents();
  return { page, errors, names };
}

async function assertFitsAPhone(page) {
  await page.setViewportSize({ width: 360, height: 700 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
}

test("the report sorts, searches and draws", async () => {
  const { page, errors, names } = await openReport(SCAN);
  const sortBy = (heading) => page.locator("#patterns th", { hasText: heading }).click();

  assert.deepEqual((await names()).slice(0, 3), ["rep_arm", "16S_515F", "16S_27F"]);
  await sortBy("Hits");
  assert.deepEqual((await names()).slice(-3), ["16S_27F", "16S_515F", "rep_arm"]);
  await sortBy("Pattern");
  assert.deepEqual((await names()).slice(0, 3), ["16S_27F", "16S_515F", "exact"]);
  await page.fill("#search", "SWAP");
  assert.deepEqual(await names(), ["minus_swap", "one_swap", "two_swaps"]);

  await page.getByRole("button", { name: "two_swaps" }).click();
  assert.match(await page.locator(".locus:visible").textContent(), /:1000121-1000152$/);
  assert.equal(await page.locator("article:visible path.z").count(), 2);

  await assertFitsAPhone(page);
  assert.deepEqual(errors, []);
});

test("the report marks the letters that differ", async () => {
  const { page, errors, names } = await openReport("swapscan scan -q -m 1 -f probes.fa genome.fa");
  await screenshot(page, "report.png", { fullPage: true });

  // The letters under the two boxes of each mark, as they are rendered.
  const marked = await page.locator("article:visible figure:has(path.mismatch)").evaluateAll((figures) =>
    figures.map((figure) => {
      const mark = figure.querySelector("path.mismatch");
      const centre = ({ x, y, width, height }) => new DOMPoint(x + width / 2, y + height / 2);
      const under = (text) => [...text.textContent].filter((_, i) => mark.isPointInFill(centre(text.getExtentOfChar(i))));
      const letters = [...figure.querySelectorAll("text:not(.side)")].map(under).join(">");
      return [letters, /substitutions \d+:(.>.)/.exec(figure.textContent)[1]];
    }),
  );
  assert.equal(marked.length, 2);
  marked.forEach(([drawn, listed]) => assert.equal(drawn, listed));

  // The column of hits with no mismatch, under the heading that spans it.
  await page.locator("#patterns thead tr:last-child th").nth(5).click();
  assert.deepEqual((await names()).slice(0, 3), ["rep_arm", "16S_27F", "16S_515F"]);
  await assertFitsAPhone(page);
  assert.deepEqual(errors, []);
});
