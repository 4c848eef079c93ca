// Greeting card. Open it (slide `cover` to "open"): it greets you and plays "Happy Birthday", and
// the candle flickers with each note. Close it, and it falls silent.

const cover = slideSwitch([port.A.pin(0)], { labels: ["closed", "open"] });
const candle = led(port.B.pin(0));

const greeting = voice("greeting.wav");
const song = tune(
  `G4:3/4 G4:1/4 A4 G4 C5 B4:2   G4:3/4 G4:1/4 A4 G4 D5 C5:2
   G4:3/4 G4:1/4 G5 E5 C5 B4 A4  F5:3/4 F5:1/4 E5 C5 D5 C5:2`,
  { bpm: 130, instrument: instrument("musicBox") },
);

cover.onChange(async (isOpen) => {
  stop();
  if (isOpen) {
    await candle.fade(15, 300);
    await play(0, greeting);
    await playMelody(song);
  }
  await candle.fade(0, 300);
});

onNote(() => {
  candle.on();
  candle.fade(4, 250);
});
