#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVTA    PA
        BANK    1
        CALL    Scramble
        CALL    Scramble
        BANK    0
        MVAT    PE

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done

#INCLUDE "scramble.inc"
