// The part and its mask options.
import { constant, fail, linkNumber, requireSetup, setOption } from "./intrinsics";
import { port } from "./port";

/** 0 unless the program asks for a number of channels. */
export const configuredChannels = linkNumber("max");
/** Not 0 if sound leaves through the DAC. */
export const usesDac = linkNumber("or");

const calls = linkNumber("sum");

function setIfGiven(name: string, value: string | boolean | undefined): void {
  if (value !== undefined) setOption(name, constant(value, `The option '${name}'`));
}

export function configure(options: Configuration): void {
  requireSetup("Configuring the chip");
  calls.include(1);
  if (calls.value > 1) {
    fail("bad-option", "`configure` is called more than once.", "Put all the options in one call.");
  }

  setIfGiven("chip", options.chip);
  setIfGiven("watchdog", options.watchdog);
  setIfGiven("output", options.output);
  setIfGiven("resetPin", options.resetPin);
  setIfGiven("keepRam", options.keepRam);
  setIfGiven("flashSupply", options.flashSupply);
  if (options.output === "dac") usesDac.include(1);
  if (options.resetPin === true) port.A.pin(3).claimInput(options, "the external reset");

  if (options.channels !== undefined) {
    const channels: number = constant(options.channels, "The option 'channels'");
    if (channels === 2 || channels === 4 || channels === 6) configuredChannels.include(channels);
    else fail("bad-option", `The mixer cannot run ${channels} channels.`, "Choose 2, 4 or 6.");
  }
}
