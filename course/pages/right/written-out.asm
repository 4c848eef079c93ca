#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MPG     2
        MVTA    PA
        FOR     at=0x10 TO 0x1F
        MVAM    at
        INCA
        ENDFOR

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
