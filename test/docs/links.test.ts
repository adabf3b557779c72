import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PAGES } from "./examples.js";

const SHIPPED = ["README.md", "LICENSE", ...JSON.parse(readFileSync("package.json", "utf8")).files];

const proseOf = (page) => readFileSync(page, "utf8").replace(/^```.*?^```$/gms, "");

function linksIn(page) {
  return Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g), ([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

/** As GitHub makes them. */
function anchorsIn(page) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.for(PAGES)("the links in %s lead to a file in the package, and to a heading in it", (page) => {
  const isShipped = (file) => existsSync(file) && SHIPPED.some((path) => `${file}/`.startsWith(`${path}/`));
  const isSound = ({ file, anchor }) => isShipped(file) && (!anchor || anchorsIn(file).includes(anchor));
  expect(linksIn(page).filter((link) => !isSound(link))).toEqual([]);
});

test("the README leads to every page", () => {
  const linked = linksIn("README.md").map(({ file }) => file);
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual(["README.md"]);
});
