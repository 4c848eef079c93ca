import { toneWav } from "../sound/media.ts";

export const assembly = (body: string) =>
  `#INCLUDE "NY6.h"\nORG 0\nJMP go\nORG 0x400\ngo:\n${body}\n`;

/** Copies port A to port B, and sleeps until port A changes. */
export const ECHO = assembly(
  "MVLA 0\nMVAT PBIO\nagain: MVTA PA\nMVAT PA\nMVAT PB\nHALT\nJMP again",
);

export const TONE = toneWav(440, 200);

export const DOORBELL = `const bell = button(port.A.pin(0));
const lamp = led(port.B.pin(0));
const chime = voice("tone.wav");
let rings: u4 = 0;
bell.onPress(async () => {
  lamp.on();
  console.log("ring", ++rings);
  await play(0, chime);
  lamp.off();
});
`;
