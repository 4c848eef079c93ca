const lamp = led(port.B.pin(0));
const byte: u8 = port.A.read() * 13;

port.C.write(byte % 16);
port.D.write(byte / 16);
lamp.set(byte % 64 >= 32);
