configure({ watchdog: false });

// The whole square root of a 12-bit number, by taking off odd numbers.

function squareRoot(value: u12): u8 {
  let root: u8 = 0;
  let odd: u8 = 1;
  while (value >= odd) {
    value -= odd;
    odd += 2;
    root++;
  }
  return root;
}

port.F.write(1);
const result = squareRoot(port.A.read() | (port.B.read() << 4) | (port.C.read() << 8));
port.E.write(result & 0xf);
port.E.write(result >> 4);
port.F.write(0);
