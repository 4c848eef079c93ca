// Doorbell. Press `bell`: it chimes, and the lamp is lit until the sound ends.

const bell = button(port.A.pin(0));
const lamp = led(port.B.pin(0));
const dingDong = voice("ding-dong.wav");

bell.onPress(async () => {
  lamp.on();
  await play(0, dingDong);
  lamp.off();
});
