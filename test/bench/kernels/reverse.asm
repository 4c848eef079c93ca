#INCLUDE "NY6.h"

; The 16 input bits in reverse order.

v0        EQU   0x08
v1        EQU   0x09
v2        EQU   0x0A
v3        EQU   0x0B
r0        EQU   0x0C
r1        EQU   0x0D
r2        EQU   0x0E
r3        EQU   0x0F
n         EQU   0x10

        ORG     0
        JMP     Start

        ORG     0x400
Start:
        MPG     0
        MVLA    0
        MVAT    PEIO
        MVAT    PFIO
        MVLA    1
        MVAT    PF              ; start mark

        MVTA    PA
        MVAM    v0
        MVTA    PB
        MVAM    v1
        MVTA    PC
        MVAM    v2
        MVTA    PD
        MVAM    v3
        MVLA    0
        MVAM    n               ; all 16 bits of the result are shifted in, so it needs no clearing
Bit:
        MVMA    v3
        RRC
        MVAM    v3
        MVMA    v2
        RRC
        MVAM    v2
        MVMA    v1
        RRC
        MVAM    v1
        MVMA    v0
        RRC
        MVAM    v0
        MVMA    r0
        RLC
        MVAM    r0
        MVMA    r1
        RLC
        MVAM    r1
        MVMA    r2
        RLC
        MVAM    r2
        MVMA    r3
        RLC
        MVAM    r3
        INCM    n
        SCNZ
        JMP     Bit
        MVMA    r0
        MVAT    PE
        MVMA    r1
        MVAT    PE
        MVMA    r2
        MVAT    PE
        MVMA    r3
        MVAT    PE

        MVLA    0
        MVAT    PF              ; end mark
Sleep:
        MVTA    PA              ; set the wake-up references, or HALT would not last
        MVAT    PA
        MVTA    PB
        MVAT    PB
        MVTA    PC
        MVAT    PC
        MVTA    PD
        MVAT    PD
        HALT
        JMP     Sleep
