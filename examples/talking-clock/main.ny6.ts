// Talking clock. Press `tell` to hear the time. `setHour` and `setMinute` put it forward, and go on
// doing so while they are held. It dozes from one minute to the next, so it is only as exact as the
// chip's slow clock.
import { words } from "./words.ny6";

const tell = button(port.A.pin(0));
const setHour = button(port.A.pin(1));
const setMinute = button(port.A.pin(2));

let hour: u4 = 12;
let minute: u8 = 0;

function nextHour(): void {
  hour = hour === 12 ? 1 : hour + 1;
}

function nextMinute(): void {
  minute = minute === 59 ? 0 : minute + 1;
}

tell.onPress(() => sayTime(0, hour, minute, words));

setHour.onRepeat(
  () => {
    nextHour();
    return sayNumber(0, hour, words);
  },
  { everyMs: 500 },
);

setMinute.onRepeat(nextMinute, { everyMs: 200 });
setMinute.onRelease(() => sayNumber(0, minute, words));

for (;;) {
  await doze(60_000);
  nextMinute();
  if (minute === 0) nextHour();
}
