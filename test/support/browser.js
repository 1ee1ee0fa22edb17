import { chromium } from 'playwright-core';
import which from 'which';

/** CHROMIUM names the program where it is not on PATH. */
export const browserProgram =
  process.env.CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => which.sync(name, { nothrow: true })).find(Boolean);

export const startBrowser = () =>
  chromium.launch({ executablePath: browserProgram, args: ['--disable-gpu', '--disable-quic'] });
