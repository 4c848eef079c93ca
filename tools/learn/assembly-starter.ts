/** What every assembly lesson's program has round it. `body` runs once E and F are outputs. */
export function assemblyProgram(body: string, after: string = ""): string {
  return `#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

${body}

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
${after && `\n${after}\n`}`;
}
