let total: u4 = 0;

port.B.write(total);
