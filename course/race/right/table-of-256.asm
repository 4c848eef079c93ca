#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVLA    5
        MVAM    RPT2
        MVLA    1
        MVAT    PF              ; the clock starts
        MVTA    PA
        MVAM    RPT0
        MVTA    PB
        MVAM    RPT1
        LDPR
        RDN
        MVAT    PE
        MVLA    0
        MVAT    PF              ; the clock stops

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done

        ORG     0x500
        FOR     n=0 TO 255
        DW      n-n/2-n/4-n/8-n/16-n/32-n/64-n/128
        ENDFOR
