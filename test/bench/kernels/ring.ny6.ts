configure({ watchdog: false });

// The sum of the last eight of 40 samples, kept in a ring buffer. The samples step by B:A.

const recent = array<u8>(8);
let head: u4 = 0;
let total: u12 = 0;

function push(sample: u8): void {
  total -= recent[head];
  recent[head] = sample;
  total += sample;
  head = (head + 1) & 7;
}

port.F.write(1);
const step: u8 = port.A.read() | (port.B.read() << 4);
let sample: u8 = port.C.read() | (port.D.read() << 4);
for (let i = 0; i < 40; i++) {
  push(sample);
  sample += step;
}
port.E.write(total & 0xf);
port.E.write((total >> 4) & 0xf);
port.E.write(total >> 8);
port.F.write(0);
