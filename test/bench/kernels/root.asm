#INCLUDE "NY6.h"

; The whole square root of a 12-bit number, by taking off odd numbers.
; The root is half the odd number that no longer goes.

v0        EQU   0x08
v1        EQU   0x09
v2        EQU   0x0A
odd0      EQU   0x0B
odd1      EQU   0x0C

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
        MVLA    15
        MVAM    odd0
        MVAM    odd1
        SETC
Next:
        MVMA    odd0
        ADDL    1               ; C = 1, so this adds 2
        MVAM    odd0
        SCEZ
        INCM    odd1
        SETC
        MVMA    v0
        SUBM    odd0
        MVAM    v0
        MVMA    v1
        SUBM    odd1
        MVAM    v1
        SCNZ
        DECM    v2
        SCEZ
        JMP     Next
        MVMA    odd1
        RRC
        MVAM    odd1
        MVMA    odd0
        RRC
        MVAT    PE
        MVMA    odd1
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
