configure({ watchdog: false });

// How many of 15 rising thresholds the byte on ports B:A has reached, by binary search.

const THRESHOLDS: readonly u8[] = [3, 9, 17, 28, 40, 55, 71, 90, 110, 131, 152, 175, 199, 222, 247];

function levelOf(value: u8): u4 {
  let low: u4 = 0;
  let high: u4 = THRESHOLDS.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (THRESHOLDS[middle] <= value) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

port.F.write(1);
port.E.write(levelOf(port.A.read() | (port.B.read() << 4)));
port.F.write(0);
