#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVLA    Mid0(Bits)
        MVAM    RPT2
        MVLA    Low1(Bits)
        MVAM    RPT1

        MVLA    1
        MVAT    PF              ; the clock starts
        MVTA    PA
        MVAM    RPT0
        LDPR
        RDN
        MVAM    0x08
        MVTA    PB
        MVAM    RPT0
        LDPR
        RDN
        CLRC
        ADDM    0x08
        MVAT    PE
        MVLA    0
        MVAT    PF              ; the clock stops

Done:   MVLA    1
        MVAT    PF
        MVLA    0
        MVAT    PF
        CWDT0
        CWDT1
        JMP     Done

        ORG     0x500
Bits:   DW      0,1,1,2,1,2,2,3,1,2,2,3,2,3,3,4
