// Simon. Press any colour to begin. Watch the lamps, then repeat their order on the buttons; each
// round adds one. A wrong colour, or three seconds of doubt, ends the game. Sixteen rounds win it.

const green = button(port.A.pin(0));
const red = button(port.A.pin(1));
const yellow = button(port.A.pin(2));
const blue = button(port.A.pin(3));
const greenLamp = led(port.B.pin(0));
const redLamp = led(port.B.pin(1));
const yellowLamp = led(port.B.pin(2));
const blueLamp = led(port.B.pin(3));

const buttons = [green, red, yellow, blue];
const lamps = [greenLamp, redLamp, yellowLamp, blueLamp];
const notes = [64, 69, 73, 76];
const beep = instrument("squareLead");
const fanfare = tune("C5 E5 G5 C6:3", { bpm: 400, instrument: beep });
const groan = tune("E3 Eb3 D3:3", { bpm: 240, instrument: beep });

const PATIENCE_MS = 3000;
const NO_COLOUR = 4;
const sequence = array<u4>(16);
let pressed: u4 = NO_COLOUR;

async function show(colour: u4): Promise<void> {
  lamps[colour].on();
  noteOn(0, beep, notes[colour]);
  await delay(250);
  lamps[colour].off();
  noteOff(0);
}

/** Shows the first `length` colours, and tells whether the player repeats them. */
async function playRound(length: u8): Promise<boolean> {
  for (let i = 0; i < length; i++) {
    await delay(100);
    await show(sequence[i]);
  }
  pressed = NO_COLOUR;
  for (let i = 0; i < length; i++) {
    await until(() => pressed !== NO_COLOUR, PATIENCE_MS);
    if (pressed !== sequence[i]) return false;
    pressed = NO_COLOUR;
    await show(sequence[i]);
  }
  return true;
}

const game = task(async () => {
  let score = 0;
  for (; score < sequence.length; score++) {
    await delay(600);
    sequence[score] = random(4);
    if (!(await playRound(score + 1))) break;
  }
  console.log("score", score);
  await playMelody(score === sequence.length ? fanfare : groan);
});

for (let colour = 0; colour < buttons.length; colour++) {
  buttons[colour].onPress(() => {
    pressed = colour;
    if (!game.isRunning()) game.start();
  });
}
