const two = button(port.A.pin(0));
const five = button(port.A.pin(1));
const prize = led(port.B.pin(0));

const PRICE = 12;
let credit: u8 = 0;

async function pay(coin: u4) {
  credit += coin;
  if (credit > PRICE) {
    credit -= PRICE;
    prize.on();
    await delay(300);
    prize.off();
  }
}

two.onPress(() => pay(2));
five.onPress(() => pay(5));
