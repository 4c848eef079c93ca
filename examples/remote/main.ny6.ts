// Infrared remote for the car in ../car. Hold a button: it sends that button's NEC code, and then
// repeat codes until you let go.

const forward = button(port.B.pin(0));
const back = button(port.B.pin(1));
const left = button(port.B.pin(2));
const right = button(port.B.pin(3));
const horn = button(port.A.pin(0));
const infrared = irSender();

const CAR_ADDRESS = 0x2c;
/** Each one's place is its command. */
const keys = [forward, back, left, right, horn];
let command: u4 = 0;

const sending = task(async () => {
  await infrared.send(CAR_ADDRESS, command);
  while (keys[command].isDown()) await infrared.repeat();
});

for (let i = 0; i < keys.length; i++) {
  keys[i].onPress(() => {
    command = i;
    sending.start();
  });
}
