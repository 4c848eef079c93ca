// For each lesson: how to turn its starter into a solution, and that solution into a plausible slip.
type Edit = [before: string | RegExp, after: string];

const lines = (text: string) =>
  text
    .split(", ")
    .map((line) => `        ${line}`)
    .join("\n");
const BODY = /(?<=PFIO\n\n).*?(?=\n\nDone:)/s;

export const ANSWERS: Record<string, { solve: Edit; slip: Edit }> = {
  lamp: {
    solve: ["green.on();", "if (port.A.pin(0).read()) green.on();\nelse red.on();"],
    slip: ["else ", ""],
  },
  button: { solve: [/\/\/ What.*/, "lamp.toggle();"], slip: ["toggle", "on"] },
  timer: {
    solve: [
      "port.B.write(total);",
      "onTimer(250, () => { total += port.A.read(); port.B.write(total); });",
    ],
    slip: ["+=", "="],
  },
  speech: {
    solve: [
      "nod.onPress(() => play(0, yes));",
      `async function answer(sound: Voice) { lamp.on(); await play(0, sound); lamp.off(); }
       nod.onPress(() => answer(yes)); shake.onPress(() => answer(no));`,
    ],
    slip: ["await ", ""],
  },
  tasks: {
    solve: [
      /go\.onPress.*/s,
      `const blinking = task(async () => { for (;;) { lamp.toggle(); await delay(100); } });
       go.onPress(() => blinking.start()); halt.onPress(() => { blinking.stop(); lamp.off(); });`,
    ],
    slip: ["lamp.off();", ""],
  },
  music: {
    solve: [/tune\(.*/, 'tune("C4 E4 G4 C5", { bpm: 120 });\nhush.onPress(() => stopMelody());'],
    slip: ["C5", "C4"],
  },
  sleep: {
    solve: [
      /onTimer.*/s,
      "button(port.A.pin(0)).onPress(async () => { lamp.on(); await doze(10_000); lamp.off(); });",
    ],
    slip: ["doze", "delay"],
  },
  carry: {
    solve: [
      BODY,
      lines(
        "MVTA PC, MVAM 8, MVTA PD, MVAM 9, SETC, MVTA PA, SUBM 8, MVAT PE, MVTA PB, SUBM 9, MVAT PF",
      ),
    ],
    slip: ["SETC", "CLRC"],
  },
  loops: {
    solve: [
      BODY,
      lines(
        "MVTA PA, MVAM 8, Again: DECM 8, SCNZ, JMP Done, MVLA 1, MVAT PE, MVLA 0, MVAT PE, JMP Again",
      ),
    ],
    slip: ["SCNZ", "SZEZ"],
  },
  pages: {
    solve: [
      BODY,
      lines("MPG 2, MVLA 1, MVAM RPT1, MVTA PA, Next: MVAT XMD0, INCA, INCM RPT0, SCNZ, JMP Next"),
    ],
    slip: ["MPG 2", ""],
  },
  tables: {
    solve: [
      BODY,
      lines(
        "MVLA Mid0(Table), MVAM RPT2, MVLA Low1(Table), MVAM RPT1, MVTA PA, MVAM RPT0, LDPR, RDN, MVAT PE, MVMA ROD1, MVAT PF",
      ),
    ],
    slip: ["ROD1", "ROD2"],
  },
  banks: {
    solve: [BODY, lines("MVTA PA, BANK 1, CALL Scramble, CALL Scramble, BANK 0, MVAT PE")],
    slip: ["BANK 0", ""],
  },
  interrupts: {
    solve: [
      /Idle: .*/s,
      lines(
        "INTSB INT0,3, SEI, Idle: CWDT0, CWDT1, JMP Idle, Tick: INTCB INTF0,3, MVTA PA, CLRC, ADDM total, MVAM total, MVAT PE, IRET",
      ),
    ],
    slip: ["CWDT1", ""],
  },
  channel: {
    solve: [
      / +CHNO/,
      lines(
        "CHNO, POINT 255, LDEN, POINT 262, LDPH, POINT Yes, MVTA PA, RRC, SCEZ, JMP Go, POINT No, Go: PLAY",
      ),
    ],
    slip: ["262", "786"],
  },
  race: {
    solve: [
      "starts\n",
      `starts\n${lines("MVLA 0, MVAM 8, MVTA PA, FOR i=1 TO 4, RRC, SCEZ, INCM 8, ENDFOR, MVTA PB, FOR i=1 TO 4, RRC, SCEZ, INCM 8, ENDFOR, MVMA 8, MVAT PE")}\n`,
    ],
    slip: ["MVMA 8", lines("FOR i=1 TO 200, NOP, ENDFOR, MVMA 8")],
  },
};
