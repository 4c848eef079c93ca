#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MPG     2
        MVLA    1
        MVAM    RPT1
        MVLA    0
        MVAM    RPT0
        MVTA    PA
Next:   MVAT    XMD0
        SAEL    15
        INCA
        INCM    RPT0
        SCNZ
        JMP     Next

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
