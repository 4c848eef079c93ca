const go = button(port.A.pin(0));
const hush = button(port.A.pin(1));
const fanfare = tune("C4 E4 G4 C5");
let isHushed = false;

go.onPress(() => {
  if (isHushed) resumeMelody();
  else playMelody(fanfare);
});
hush.onPress(() => {
  isHushed = true;
  pauseMelody();
});
