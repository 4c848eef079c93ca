#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVTA    PC
        MVAM    0x08
        MVTA    PD
        MVAM    0x09

        SETC
        MVTA    PA
        SUBM    0x08
        MVAT    PE
        MVTA    PB
        SUBM    0x09
        MVAT    PF
        SCEZ
        JMP     Done
        MVLA    0
        MVAT    PE
        MVAT    PF

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
