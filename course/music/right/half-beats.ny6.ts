const go = button(port.A.pin(0));
const hush = button(port.A.pin(1));
const fanfare = tune("C4:0.5 E4:0.5 G4:0.5 C5:0.5", { bpm: 60 });

go.onPress(() => playMelody(fanfare));
hush.onPress(() => stop());
