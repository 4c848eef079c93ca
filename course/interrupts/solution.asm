#INCLUDE "NY6.h"

total   EQU     0x08

        ORG     0
        JMP     Start

        ORG     0x010           ; an interrupt comes here
        JMP     Tick

        ORG     0x400
Start:  MVLA    0
        MVAM    total
        MVAT    PEIO
        INTSB   INT0, 3
        SEI

Idle:   CWDT0
        CWDT1
        JMP     Idle

Tick:   INTCB   INTF0, 3
        MVTA    PA
        CLRC
        ADDM    total
        MVAM    total
        MVAT    PE
        IRET
