// Train. `go` sends it on a trip, or ends the trip early. It rings its bell, gathers speed, and chuffs
// in time with its wheels. `whistle` sounds over all that. `direction` takes effect at the next trip.

const go = button(port.A.pin(0));
const whistle = button(port.A.pin(1));
const direction = slideSwitch([port.A.pin(2)], { labels: ["forward", "back"] });
const wheels = motor(port.B.pin(0), port.B.pin(1));
const headlamp = led(port.B.pin(2));
const firebox = led(port.B.pin(3));

const chuff = voice("sounds/chuff.wav");
const toot = voice("sounds/whistle.wav");
const bell = voice("sounds/bell.wav");

const TRIP_MS = 15_000;
let mustStop = false;

const steam = task(async () => {
  for (;;) {
    play(0, chuff);
    firebox.on();
    firebox.fade(0, 150);
    await delay(650 - 30 * Math.abs(wheels.speed()));
  }
});

const trip = task(async () => {
  headlamp.on();
  play(2, bell);
  steam.start();
  await wheels.ramp(direction.position() === 0 ? 15 : -15, 2000);
  await until(() => mustStop, TRIP_MS);
  await wheels.ramp(0, 1500);
  steam.stop();
  await headlamp.fade(0, 500);
});

go.onPress(() => {
  mustStop = trip.isRunning();
  if (!mustStop) trip.start();
});

whistle.onPress(() => play(1, toot));
