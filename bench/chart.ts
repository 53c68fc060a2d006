export interface Group {
  label: string;
  bars: { label: string; ratio: number }[];
}

const [LEFT, WIDTH, BAR, GAP, TOP] = [430, 300, 14, 10, 44];

/** Draws ratios as groups of bars, with a line at 1, where we are level with what we are measured beside. */
export function chart(title: string, groups: Group[]): string {
  const scale = WIDTH / Math.max(1, ...groups.flatMap(({ bars }) => bars.map(({ ratio }) => ratio)));
  const shapes: string[] = [];
  let y = TOP;
  for (const { label, bars } of groups) {
    shapes.push(`<text x="${LEFT - 8}" y="${y + (bars.length * BAR) / 2 + 4}" text-anchor="end">${label}</text>`);
    for (const { label, ratio } of bars) {
      const length = Math.round(ratio * scale);
      shapes.push(
        `<rect x="${LEFT}" y="${y}" width="${length}" height="${BAR - 2}" fill="${ratio <= 1 ? '#2b7a5b' : '#b8702a'}"/>`,
        `<text x="${LEFT + length + 6}" y="${y + 10}" font-size="10">${ratio.toFixed(2)} on ${label}</text>`,
      );
      y += BAR;
    }
    y += GAP;
  }
  const one = LEFT + Math.round(scale);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="850" height="${y + 24}" font-family="sans-serif" font-size="12">`,
    `<rect width="100%" height="100%" fill="#fff"/><text x="12" y="22" font-weight="bold">${title}</text>`,
    `<path d="M${one} ${TOP - 6}V${y}" stroke="#999" stroke-dasharray="3"/>`,
    `<text x="${one}" y="${y + 14}" text-anchor="middle">level</text>`,
    ...shapes,
    '</svg>\n',
  ].join('\n');
}
