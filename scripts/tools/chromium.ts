import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { isInstalled } from '../../operator/src/toolchain/programs.js';
import { requireSystemPrograms } from './system.ts';

const names = ['chromium', 'chromium-browser', 'google-chrome'];
const ON_A_MAC = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

function installedChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ON_A_MAC].find(isInstalled);
}

/** The browser that $CHROMIUM names, or one that is installed, or else Debian's. */
export async function chromiumProgram(): Promise<string | undefined> {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  if (!installedChromium())
    await requireSystemPrograms({
      chromium: 'chromium',
      // It has the widths of Arial, which the charts are laid out for.
      '/usr/share/fonts/truetype/liberation': 'fonts-liberation',
    });
  return installedChromium();
}

export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: await chromiumProgram(),
    args: ['--disable-gpu', '--disable-quic', '--disable-sync'],
  });
}
