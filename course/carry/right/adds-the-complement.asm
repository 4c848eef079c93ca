#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVTA    PC
        XORL    15
        MVAM    8
        MVTA    PD
        XORL    15
        MVAM    9
        SETC
        MVTA    PA
        ADDM    8
        MVAT    PE
        MVTA    PB
        ADDM    9
        MVAT    PF

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
