const go = button(port.A.pin(0));
const hush = button(port.A.pin(1));
const piano = instrument("piano");
const playing = task(async () => {
  for (const note of [60, 64, 67, 72]) {
    noteOn(0, piano, note);
    await delay(500);
  }
  noteOff(0);
});

go.onPress(() => playing.start());
hush.onPress(() => {
  playing.stop();
  noteOff(0);
});
