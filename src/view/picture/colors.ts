/** Red, green and blue, from 0 to 255. */
export type Color = readonly [number, number, number];

export const INK: Color = [22, 30, 46];
export const WHITE: Color = [255, 255, 255];
export const BARE: Color = [243, 246, 250];
/** For values that are not finite. */
export const UNKNOWN: Color = [150, 150, 150];
export const ACCENT: Color = [200, 30, 70];
export const FAINT_ACCENT: Color = [125, 30, 150];

// Lightness rises all the way, so the order survives gray print; the dark end is light enough to show edges.
const STOPS: readonly Color[] = [
  [84, 84, 178],
  [58, 130, 200],
  [48, 172, 184],
  [104, 202, 142],
  [192, 222, 104],
  [255, 236, 130],
];

const mixed = (a: Color, b: Color, t: number): Color => [
  Math.round(a[0] + t * (b[0] - a[0])),
  Math.round(a[1] + t * (b[1] - a[1])),
  Math.round(a[2] + t * (b[2] - a[2])),
];

/** The colors of amounts, from low to high. */
export const RAMP: readonly Color[] = Array.from({ length: 256 }, (_, i) => {
  const place = (i / 256) * (STOPS.length - 1);
  return mixed(STOPS[Math.floor(place)], STOPS[Math.floor(place) + 1], place % 1);
});

/** The color of the tag with this rank. Hues step by the golden angle, so that any few differ well. */
export function tagColor(rank: number, lightness = 200, contrast = 52): Color {
  const channel = (phase: number): number =>
    Math.round(lightness - 12 * (rank % 3) + contrast * Math.cos(3.7 + 2.39996 * rank - (phase * 2 * Math.PI) / 3));
  return [channel(0), channel(1), channel(2)];
}

export const darkened = (color: Color, brightness: number): Color => mixed([0, 0, 0], color, brightness);

export const cssOf = (color: Color): string =>
  `#${color.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
