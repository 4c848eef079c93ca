import { expect, test } from "vitest";
import { compile, logs, run } from "./support.ts";

test("batteryLevel counts the thresholds that the supply reaches", async () => {
  const firmware = await compile(`console.log(batteryLevel());`);
  const read = async (volts) => logs(await run(firmware, `--vdd ${volts}@0ms`))[0];
  expect(await Promise.all([2.2, 2.5, 3, 3.8, 4.5].map(read))).toEqual(["0", "1", "2", "3", "4"]);
});

test("onLowBattery fires once for each fall, when the chip is next awake", async () => {
  const source = `const key = button(port.A.pin(0));
    onLowBattery(() => console.log("low"), { belowMillivolts: 2800 });`;
  const supply = "--vdd 2.6@1s --vdd 3@4s --vdd 2.7@6s";
  const report = await run(
    source,
    `${supply} ${[2, 3, 5, 7].map((s) => `--press key@${s}s`).join(" ")}`,
  );
  expect(report.log.map(({ ms }) => Math.round(ms / 100))).toEqual([20, 70]);
});

test("keptValue survives a low-voltage reset, and starts at 0", async () => {
  const source = `console.log(keptValue.survived(), keptValue.read()); keptValue.write(keptValue.read() + 7);`;
  const report = await run(source, "--vdd 1.7@1s --vdd 3@2s --vdd 1.7@3s --vdd 3@4s");
  expect(logs(report)).toEqual(["false 0", "true 7", "true 14"]);
});
