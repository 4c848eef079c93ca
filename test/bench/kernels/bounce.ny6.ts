configure({ watchdog: false });

// A ball under gravity, for 50 steps. Each bounce turns it round and halves its speed.

port.F.write(1);
let speed: i8 = port.A.read() | (port.B.read() << 4);
let height: i12 = port.C.read() | (port.D.read() << 4);
for (let i = 0; i < 50; i++) {
  speed -= 3;
  height += speed;
  if (height < 0) {
    height = 0;
    speed = -speed >> 1;
  }
}
port.E.write(height & 0xf);
port.E.write((height >> 4) & 0xf);
port.E.write((height >> 8) & 0xf);
port.E.write(speed & 0xf);
port.E.write((speed >> 4) & 0xf);
port.F.write(0);
