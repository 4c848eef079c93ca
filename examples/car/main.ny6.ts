// Car for the infrared remote in ../remote. It drives or turns as long as a button is held, and stops
// when the codes cease, also when it rolls out of range.

const infrared = irReceiver(port.A.pin(0), { address: 0x2c });
const leftWheel = motor(port.B.pin(0), port.B.pin(1));
const rightWheel = motor(port.B.pin(2), port.B.pin(3));
const headlamps = led(port.A.pin(1));
const horn = voice("horn.wav");

enum Command {
  Forward,
  Back,
  Left,
  Right,
  Horn,
}

infrared.onCommand((command) => {
  if (command === Command.Horn) play(0, horn);
  if (command >= Command.Horn) return;

  headlamps.on();
  if (command === Command.Forward || command === Command.Right) leftWheel.forward();
  else leftWheel.backward();
  if (command === Command.Forward || command === Command.Left) rightWheel.forward();
  else rightWheel.backward();
});

infrared.onRelease(() => {
  leftWheel.stop();
  rightWheel.stop();
  headlamps.off();
});
