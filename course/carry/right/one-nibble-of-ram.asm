#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        SETC
        MVTA    PC
        MVAM    8
        MVTA    PA
        SUBM    8
        MVAT    PE
        MVTA    PD
        MVAM    8
        MVTA    PB
        SUBM    8
        MVAT    PF

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
