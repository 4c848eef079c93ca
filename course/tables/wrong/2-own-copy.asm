#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVLA    Mid0(Copy)
        MVAM    RPT2
        MVLA    Low1(Copy)
        MVAM    RPT1
        MVTA    PA
        MVAM    RPT0
        LDPR
        RDN
        MVAT    PE
        MVMA    ROD1
        MVAT    PF

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done

#INCLUDE "table.inc"

        ORG     0x600
Copy:   DW      166,169,216,165,234,230,207,230,204,57,202,19,218,172,102,152
