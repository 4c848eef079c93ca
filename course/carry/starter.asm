#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVTA    PC
        MVAM    0x08
        MVTA    PA
        CLRC
        ADDM    0x08
        MVAT    PE

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
