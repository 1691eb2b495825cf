// Builds Scheme programs into one WebAssembly module, and runs each in an instance of its own.
//
//     node tests/wasm/run.mjs [--release] [PATH...]
//
// A path is relative to `tests`. With none, it runs every test program that `needs-system.txt`
// does not list. A program must print what `tests/programs.rs` asks of it.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

function testPrograms() {
  const left = read("wasm/needs-system.txt").split("\n");
  const folders = ["cases", "dialects", "language", "libraries", "wild"];
  return folders
    .flatMap((folder) => readdirSync(folder).sort().map((name) => `${folder}/${name}`))
    .map((path) => (existsSync(`${path}/main.sps`) ? `${path}/main.sps` : path))
    .filter((path) => /\.(sps|scm)$/.test(path) && !left.includes(path));
}

function build(flags, paths) {
  const target = ["--target", "wasm32-unknown-unknown", "--message-format", "json-render-diagnostics"];
  const messages = execFileSync("cargo", ["build", "-p", "schemite-tests", ...target, ...flags], {
    env: paths.length > 0 ? { ...process.env, SCHEMITE_TEST_PROGRAMS: paths.join(" ") } : process.env,
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
  });
  const { executable } = messages.trim().split("\n").map(JSON.parse).findLast((it) => it.executable);
  return new WebAssembly.Module(readFileSync(executable));
}

function run(module, path) {
  const streams = { 1: [], 2: [] };
  const bytes = (start, length) => Buffer.from(exports.memory.buffer, start >>> 0, length);
  const { exports } = new WebAssembly.Instance(module, {
    node: {
      write: (stream, start, length) => streams[stream].push(Buffer.from(bytes(start, length))),
      path: (start, length) => bytes(start, length).write(path),
      milliseconds: () => performance.timeOrigin + performance.now(),
    },
  });
  let status;
  try {
    status = exports.run();
  } catch (trap) {
    status = trap.stack;
  }
  const [output, errors] = [1, 2].map((stream) => Buffer.concat(streams[stream]).toString());
  return { status, output, errors };
}

function passes(path, { status, output, errors }) {
  const [expected, report] = [".out", ".err"].map((ending) => read(path.replace(/\.\w+$/, ending)));
  // The message, and the innermost place.
  const start = (text) => text.split("\n", 2).join();
  const hasFailed = Number.isInteger(status) && status != 0;
  const endsWell = report === undefined ? status === 0 : hasFailed && start(errors) == start(report);
  return endsWell && output == (expected ?? "ok\n");
}

const words = process.argv.slice(2);
const [flags, chosen] = [true, false].map((isFlag) => words.filter((it) => it.startsWith("-") == isFlag));
const module = build(flags, chosen);
const paths = chosen.length > 0 ? chosen : testPrograms();
let failures = 0;
for (const path of paths) {
  const start = performance.now();
  const outcome = run(module, path);
  const seconds = ((performance.now() - start) / 1000).toFixed(2);
  if (passes(path, outcome)) {
    console.log(`ok      ${path} (${seconds} s)`);
  } else {
    failures += 1;
    console.log(`FAILED  ${path}, with status ${outcome.status}\n${outcome.output.slice(-500)}${outcome.errors}`);
  }
}
console.log(`${paths.length - failures} passed, ${failures} failed`);
process.exitCode = failures > 0 ? 1 : 0;
