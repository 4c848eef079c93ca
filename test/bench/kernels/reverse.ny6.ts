configure({ watchdog: false });

// The 16 input bits in reverse order.

function reverse(value: u16): u16 {
  let result: u16 = 0;
  for (let i = 0; i < 16; i++) {
    result = (result << 1) | (value & 1);
    value >>= 1;
  }
  return result;
}

port.F.write(1);
const reversed = reverse(
  port.A.read() | (port.B.read() << 4) | (port.C.read() << 8) | (port.D.read() << 12),
);
port.E.write(reversed & 0xf);
port.E.write((reversed >> 4) & 0xf);
port.E.write((reversed >> 8) & 0xf);
port.E.write(reversed >> 12);
port.F.write(0);
