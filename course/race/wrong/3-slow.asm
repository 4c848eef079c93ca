#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVLA    0
        MVAM    8
        MVLA    1
        MVAT    PF              ; the clock starts
        MVTA    PA
        FOR     i=1 TO 4
        RRC
        SCEZ
        INCM    8
        ENDFOR
        MVTA    PB
        FOR     i=1 TO 4
        RRC
        SCEZ
        INCM    8
        ENDFOR
        FOR     i=1 TO 200
        NOP
        ENDFOR
        MVMA    8
        MVAT    PE
        MVLA    0
        MVAT    PF              ; the clock stops

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
