import { LETTER_WIDTH, type Label } from './legend.js';

// A pen's paths for each character, so that a PNG needs no font. A point is two digits: x from 0 to 4, and y from 0
// (descenders) over 2 (the baseline) and 6 (small letters) to 8 (capitals).
const PATHS = `
0 123243473818070312|1 172822 1232|2 07183847460242|3 07183847463525 354443321203|4 32380444|5 480805354443321203
6 38180703123243443505|7 084812|8 15060718384746351504031232434435|9 12324347381807061545|. 2223|, 2311|- 0545
+ 0545 2723|_ 0141|( 38262432|) 18262412|/ 0248|: 2223 2526|= 0444 0646|< 470543|> 074503|* 2327 0446 0644|^ 162836|?  07183847462524 2222
a 16364542 441403123243|b 0802324345361605|c 461605031242|d 4842120305163645|e 044445361605031242|f 48281712 0636
g 4641301001 4616050413 1343|h 0802 0516364542|i 162622 1232 2828|j 2636312010 3838|k 0802 360432|l 182822 1232
m 0206 05162522 25364542|n 0206 0516364542|o 120305163645433212|p 0006364543321203|q 4046160503123243|r 0206 04263645
s 4616051434433202|t 18132242 0636|u 0603123243 4642|v 062246|w 0612253246|x 0642 0246|y 0622 461000|z 06460242
A 022842 1434|B 02083847463505 3544433202|C 4738180703123243|D 02082846442202|E 48080242 0535|F 480802 0535
G 47381807031232434525|H 0208 4248 0545|I 1838 2822 1232|J 4843321203|K 0208 480542|L 080242|M 0208254842|N 02084248
O 123243473818070312|P 02083847463505|Q 123243473818070312 2341|R 02083847463505 2542|S 473818070615354443321203
T 0848 2822|U 080312324348|V 082248|W 0812253248|X 0248 0842|Y 082548 2522|Z 08480242`;

const GLYPHS = new Map(
  PATHS.trim()
    .split(/[|\n]/)
    .map((entry) => [entry[0], entry.slice(1).trim().split(' ')]),
).set(' ', []);

/** The segments that write a label. Characters beyond plain Latin ones become question marks. */
export function letteringOf({ x, y, text, anchor }: Label): number[] {
  const letters = [...text.normalize('NFD').replace(/\p{M}/gu, '')];
  const left = Math.round(x - LETTER_WIDTH * letters.length * { start: 0, middle: 0.5, end: 1 }[anchor]);
  return letters.flatMap((letter, i) =>
    (GLYPHS.get(letter) ?? GLYPHS.get('?') ?? []).flatMap((path) => {
      const point = (k: number): number[] => [
        left + LETTER_WIDTH * i + 1.5 + Number(path[2 * k]),
        y - 0.5 - Math.floor(1.5 * (Number(path[2 * k + 1]) - 2)),
        0,
      ];
      return Array.from({ length: path.length / 2 - 1 }, (_, k) => [...point(k), ...point(k + 1)]).flat();
    }),
  );
}
