const go = button(port.A.pin(0));
const hush = button(port.A.pin(1));
const fanfare = tune("C4 E4 G4 C5:2", { bpm: 120 });

go.onPress(() => playMelody(fanfare));
hush.onPress(() => stopMelody());
