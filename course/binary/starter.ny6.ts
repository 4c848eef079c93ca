const lamp = led(port.B.pin(0));
const byte: u8 = port.A.read() * 13;

port.C.write(0b0000);
port.D.write(0x0);
