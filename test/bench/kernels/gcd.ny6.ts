configure({ watchdog: false });

// The greatest common divisor of two bytes, by subtraction. Both are made odd, so neither is zero.

function gcd(a: u8, b: u8): u8 {
  while (a !== b) {
    if (a > b) {
      a -= b;
    } else {
      b -= a;
    }
  }
  return a;
}

port.F.write(1);
const first: u8 = port.A.read() | 1 | (port.B.read() << 4);
const second: u8 = port.C.read() | 1 | (port.D.read() << 4);
const divisor = gcd(first, second);
port.E.write(divisor & 0xf);
port.E.write(divisor >> 4);
port.F.write(0);
