configure({ watchdog: false });

// A four-digit decimal score, to which the digit made from port A is added D:C times.

const digits = array<u4>(4);

function addPoints(points: u4): void {
  let carry: u4 = points;
  for (let i = 0; i < digits.length; i++) {
    const sum = digits[i] + carry;
    if (sum >= 10) {
      digits[i] = sum - 10;
      carry = 1;
    } else {
      digits[i] = sum;
      carry = 0;
    }
  }
}

port.F.write(1);
const points: u4 = port.A.read() & 7;
const times: u8 = port.C.read() | (port.D.read() << 4);
for (let i = 0; i < times; i++) {
  addPoints(points);
}
for (const digit of digits) {
  port.E.write(digit);
}
port.F.write(0);
