#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        BANK    High0(Scramble)
        MVTA    PA
        FOR     i=1 TO 2
        CALL    Scramble
        ENDFOR
        MVAT    PE
        BANK    High0(Done)

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done

#INCLUDE "scramble.inc"
