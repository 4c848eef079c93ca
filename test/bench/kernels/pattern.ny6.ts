configure({ watchdog: false });

// A state machine that counts the places where 1, 0, 1 comes up among the input's 16 bits.

enum State {
  Idle,
  One,
  OneZero,
}

let state = State.Idle;
let found: u4 = 0;

function feed(bit: boolean): void {
  switch (state) {
    case State.Idle:
      if (bit) state = State.One;
      break;
    case State.One:
      if (!bit) state = State.OneZero;
      break;
    case State.OneZero:
      if (bit) {
        found++;
        state = State.One;
      } else {
        state = State.Idle;
      }
      break;
  }
}

port.F.write(1);
let bits: u16 = port.A.read() | (port.B.read() << 4) | (port.C.read() << 8) | (port.D.read() << 12);
for (let i = 0; i < 16; i++) {
  feed((bits & 1) !== 0);
  bits >>= 1;
}
port.E.write(found);
port.E.write(state);
port.F.write(0);
