// What the declaration files leave unsaid, since an editor shows the signature there. By full name.

const integerNotes = [4, 8, 12, 16, 20, 24, 28, 32].flatMap((bits) => {
  const range = (least: number): string =>
    `A whole number of ${bits} bits, from ${least} to ${least + 2 ** bits - 1}. Arithmetic is exact, and a value wraps round when it is stored in this type.`;
  return [
    [`u${bits}`, range(0)],
    [`i${bits}`, range(-(2 ** (bits - 1)))],
  ];
});

export const LIBRARY_NOTES: Readonly<Record<string, string | undefined>> = {
  ...Object.fromEntries(integerNotes),
  port: "The chip's ports, A to F, of four pins each. A pin that the program writes is an output; any other is a pulled-up input.",
  Handler: "A function that runs when its event comes. It may be `async`.",
  InterruptName: "The sources that `onInterrupt` can serve.",
  isPaused: "Whether `pauseSound` is holding the channel.",
  sayTime:
    "Speaks a time of day. It resolves to true at its end, or to false if it is stopped or replaced.",
  stopMelody: "Ends the melody that is playing.",
  resumeMelody: "Goes on from where `pauseMelody` held.",
  "Pin.read": "Whether the pin is high.",
  "Pin.write": "Drives the pin high or low.",
  "Pin.toggle": "Drives the pin to its other level.",
  "Port.read": "The four pins as one number. Pin 0 is worth 1, and pin 3 is worth 8.",
  "Port.pin": "One of its pins, from 0 to 3.",
  "Timer.stop": "Its handler runs no more until `start`.",
  "Stopwatch.stop": "Stops counting and keeps the count. The chip may sleep again.",
  "Stopwatch.ms": "The milliseconds counted since `start`.",
  "Task.stop": "Ends the task where it is waiting. Its sounds go on.",
  "Task.isRunning": "Whether it has been started, and has neither ended nor been stopped.",
  "ButtonOptions.pull": "The pin's pull-up, a mask option.",
  "Button.isDown": "Whether it is down, after debouncing.",
  "Button.onPress": "Runs the handler each time that the button goes down.",
  "Button.onRelease": "Runs the handler each time that the button comes up.",
  "Keypad.isDown": "Whether that key is down, after debouncing.",
  "Keypad.onPress": "Runs the handler with the number of each key that goes down.",
  "Keypad.onRelease": "Runs the handler with the number of each key that comes up.",
  "SlideSwitch.onChange": "Runs the handler with the new position when the switch is moved.",
  "Comparator.stop": "Stops watching for changes, so that the chip may sleep.",
  "OutputOptions.drive": "The pins' current, a mask option.",
  "Led.on": "Lights it fully.",
  "Led.off": "Puts it out.",
  "Led.toggle": "Puts it out if it is lit, and lights it if not.",
  "Led.set": "Lights it or puts it out, as `lit` says.",
  "Led.isOn": "Whether it is lit.",
  "Motor.forward": "Runs it forward, at a speed from 0 to 15, the default.",
  "Motor.backward": "Runs it backward, at a speed from 0 to 15, the default. That takes two pins.",
  "Motor.stop": "Switches it off.",
  "SevenSegment.clear": "Puts out every segment.",
  "IrReceiver.isHeld": "Whether the remote's key is still down.",
  "Serial.write": "Sends one byte.",
  "Flash.read": "The byte at that address.",
  "KeptValue.write": "Stores the four bits, with their check.",
  "Voice.durationMs": "How long it lasts at its own rate.",
  "Melody.durationMs": "How long it lasts as it is written.",
  "NumberWords.hundred": "The word for a hundred.",
  "NumberWords.thousand": "The word for a thousand.",
  "TimeWords.minutes": "The word after the minutes, in languages that name them.",
  "Instrument.rootNote": "The MIDI note that its recording holds.",
  "InstrumentOptions.loopEndMs": "Where the part that repeats ends.",
};
