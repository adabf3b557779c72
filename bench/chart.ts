import { ratio } from "./report.js";

const COLOURS = ["#1f6feb", "#d9822b"];
const [WIDTH, LEFT, RIGHT, TOP] = [720, 150, 60, 64];
const [BAR, GAP] = [16, 14];

/** Ratios as an SVG of horizontal bars, with a line at 1. Each row has a value for each of the `series`. */
export function chart(title: string, series: string[], rows: { name: string; values: number[] }[]): string {
  const scale = (WIDTH - LEFT - RIGHT) / Math.max(1, ...rows.flatMap(({ values }) => values));
  const pitch = series.length * BAR + GAP;
  const bottom = TOP + rows.length * pitch;
  const text = (x: number, y: number, words: string, attributes = ""): string =>
    `<text x="${x}" y="${y}"${attributes}>${words}</text>`;
  const bar = (x: number, y: number, width: number, index: number): string =>
    `<rect x="${x}" y="${y}" width="${width}" height="${BAR - 2}" fill="${COLOURS[index]}"/>`;
  const level = LEFT + Math.round(scale);

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 24}" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 22, title, ' font-weight="bold"'),
    ...series.map(
      (name, index) => bar(LEFT + 100 * index, 34, BAR - 2, index) + text(LEFT + 100 * index + 20, 46, name),
    ),
    ...rows.flatMap(({ name, values }, row) => [
      text(LEFT - 10, TOP + row * pitch + 20, name, ' text-anchor="end"'),
      ...values.map((value, index) => {
        const [y, width] = [TOP + row * pitch + index * BAR, Math.round(value * scale)];
        return bar(LEFT, y, width, index) + text(Math.max(LEFT + width, level) + 6, y + 12, ratio(value));
      }),
    ]),
    `<path d="M${level} ${TOP - 6}V${bottom}" stroke="black" stroke-dasharray="4 3"/>`,
    text(level, bottom + 14, "as fast as the fastest peer", ' text-anchor="middle"'),
    "</svg>\n",
  ].join("\n");
}
