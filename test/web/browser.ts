import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

/** A test's page is too short-lived to repay optimised code, and has no use for an address bar. */
const THRIFT = [
  "--js-flags=--no-turbofan --no-maglev --single-threaded-gc",
  "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup",
];

/** NY6_CHROMIUM, or else the first on the PATH. */
export function findChromium() {
  const { NY6_CHROMIUM, PATH = "" } = process.env;
  const onPath = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return (NY6_CHROMIUM ? [NY6_CHROMIUM] : onPath).find((path) => existsSync(path));
}

export function launchOptions() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Install Chromium, or set NY6_CHROMIUM to its path.");
  return {
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-sync",
      // A microphone that beeps.
      "--use-fake-device-for-media-stream",
      ...THRIFT,
    ],
  };
}

export const launchChromium = () => chromium.launch(launchOptions());
