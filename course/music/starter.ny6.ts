const go = button(port.A.pin(0));
const hush = button(port.A.pin(1));
const fanfare = tune("C4 C4", { bpm: 60 });

go.onPress(() => playMelody(fanfare));
