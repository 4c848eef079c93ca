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

Idle:   JMP     Idle

Tick:   IRET
