// Checks the module that `build` has made, and then the page, if Chromium is installed.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { promisify } from "node:util";

const read = (name) => readFileSync(new URL(name, import.meta.url));
const module = read("calculator.wasm");
assert.deepEqual(WebAssembly.Module.imports(new WebAssembly.Module(module)), []);
assert.ok(module.length < 500_000, `the module has ${module.length} bytes`);

// Runs in the page after its own script, and types into it.
const typist = `<script type="module">
  const [input, output] = document.querySelectorAll("input, output");
  while (!input.oninput) await new Promise((resume) => setTimeout(resume, 10));
  const type = (text) => ((input.value = text), input.dispatchEvent(new Event("input")), output.value);
  const deep = "(".repeat(100000) + "7" + ")".repeat(100000);
  document.title = [output.value, type("1 + )"), type(deep)].join("; ");
  fetch("typed");
</script><img src="wait">`;

// The page has not loaded until its image has, and that is held back until the typing is done.
let waiting, isTyped;
const server = createServer((request, response) => {
  if (request.url == "/calculator.wasm") response.setHeader("Content-Type", "application/wasm").end(module);
  else if (request.url == "/") response.setHeader("Content-Type", "text/html").end(read("index.html") + typist);
  else if (request.url == "/wait") waiting = response;
  else response.end();
  isTyped ||= request.url == "/typed";
  if (isTyped) waiting?.end();
});
await once(server.listen(0, "127.0.0.1"), "listening");
const flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--dump-dom"];
// Chromium has no sandbox for root.
if (process.getuid?.() === 0) flags.push("--no-sandbox");
try {
  const page = `http://127.0.0.1:${server.address().port}/`;
  const { stdout } = await promisify(execFile)("chromium", [...flags, page], { timeout: 120_000 });
  assert.equal(stdout.match(/<title>(.*)</)[1], "55340232221128654849/3; expected a number; 7");
  console.log("The page works.");
} catch (error) {
  if (error.code != "ENOENT") throw error;
  console.log("The page was not tried: there is no `chromium`.");
} finally {
  server.close().closeAllConnections();
}
