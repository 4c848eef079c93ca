// The programs that "My toy" and "My assembly" start from.

export const BLANK_SOURCE = `// A toy of your own. Drop a WAV, MP3 or MIDI file on the page to give it a sound.

const key = button(port.A.pin(0));
const lamp = led(port.B.pin(0));

key.onPress(() => lamp.toggle());
`;

export const BLANK_ASSEMBLY = `#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVLA    5
        MVAT    PE

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
`;
