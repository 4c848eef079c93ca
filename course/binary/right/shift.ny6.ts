const lamp = led(port.B.pin(0));
const byte: u8 = port.A.read() * 13;

const high = byte >> 4;
port.D.write(high);
port.C.write(byte - (high << 4));
if ((high >> 1) & 1) lamp.on();
