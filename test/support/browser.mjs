import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

/** The browser named by `CHROMIUM`, or the first on the PATH. */
export const browserPath =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);

export const launch = () => chromium.launch({ executablePath: browserPath, args: ['--disable-gpu', '--disable-quic'] });

/** Waits until the viewer has drawn all that it was asked to. */
export const settled = (page) =>
  page.waitForSelector('.rxfem[aria-busy=false]:not(.rxfem-outdated) canvas[aria-busy=false]', { timeout: 100_000 });
