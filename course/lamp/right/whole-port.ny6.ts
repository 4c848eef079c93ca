port.B.write(port.A.read() & 1 ? 1 : 2);
