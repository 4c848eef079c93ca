port.F.write(1);
let bits: u8 = port.A.read() | (port.B.read() << 4);
let count: u4 = 0;
for (let i = 0; i < 8; i++) {
  count += bits & 1;
  bits >>= 1;
}
port.E.write(count);
port.F.write(0);
