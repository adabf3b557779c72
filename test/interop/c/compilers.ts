import { spawnSync } from "node:child_process";

export const COMPILERS = ["gcc -xc -std=c99", "clang -xc -std=c99", "g++ -xc++ -std=c++11", "clang++ -xc++ -std=c++11"];
export const WARNINGS = "-Wall -Wextra -Wconversion -pedantic -Wshadow -Wcast-qual -Wcast-align -Werror";
export const SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover=all";

/** Runs a command, which must succeed and say nothing on standard error. Returns its output. */
export function run(command, cwd = ".") {
  const { status, stdout, stderr } = spawnSync("sh", ["-c", command], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (status !== 0 || stderr) throw new Error(`${command} ended with ${status}:\n${stderr.slice(0, 4000)}`);
  return stdout;
}
