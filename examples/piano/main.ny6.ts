// Piano. Eight keys from C to C, up to four at once. `sound` chooses the instrument. `demo` plays the
// next song, with the lamp flashing to its notes; any key stops it.

const c = button(port.A.pin(0));
const d = button(port.A.pin(1));
const e = button(port.A.pin(2));
const f = button(port.A.pin(3));
const g = button(port.B.pin(0));
const a = button(port.B.pin(1));
const b = button(port.B.pin(2));
const highC = button(port.B.pin(3));
const demo = button(port.C.pin(0));
const sound = slideSwitch([port.C.pin(1)], { labels: ["piano", "organ"] });
const lamp = led(port.C.pin(2));

const keys = [c, d, e, f, g, a, b, highC];
const notes = [60, 62, 64, 65, 67, 69, 71, 72];
const instruments = [instrument("piano"), instrument("organ")];
const songs = [
  tune("C4+C3 C4 G4+E3 G4 A4+F3 A4 G4+E3:2 F4+D3 F4 E4+C3 E4 D4+G3 D4 C4+C3:2"), // Twinkle, Twinkle
  tune("E4+C3 E4 F4 G4 G4+G3 F4 E4 D4 C4+C3 C4 D4 E4 D4+G3:1.5 C4:0.5 C4+C3:2"), // Ode to Joy
];

const CHANNELS = 4;
const NO_KEY = 15;
const keyOnChannel: u4[] = [NO_KEY, NO_KEY, NO_KEY, NO_KEY];
let channel: u4 = 0;
let song: u4 = 0;

/** Takes the next channel whose key is up. If all are down, that is the one after the last used. */
function strike(key: u4): void {
  stopMelody();
  for (let tries = 0; tries <= CHANNELS; tries++) {
    channel = (channel + 1) % CHANNELS;
    if (keyOnChannel[channel] === NO_KEY) break;
  }
  keyOnChannel[channel] = key;
  noteOn(channel, instruments[sound.position()], notes[key]);
}

function damp(key: u4): void {
  for (let each = 0; each < CHANNELS; each++) {
    if (keyOnChannel[each] !== key) continue;
    keyOnChannel[each] = NO_KEY;
    noteOff(each);
  }
}

for (let key = 0; key < keys.length; key++) {
  keys[key].onPress(() => strike(key));
  keys[key].onRelease(() => damp(key));
}

demo.onPress(() => {
  playMelody(songs[song]);
  song = (song + 1) % songs.length;
});

onNote(() => lamp.blink([80], 1));
