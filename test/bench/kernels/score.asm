#INCLUDE "NY6.h"

; A four-digit decimal score, to which the digit made from port A is added D:C times.
; The digits lie at 0x1C-0x1F, so that the index ends on a carry.

points    EQU   0x08
n0        EQU   0x09
n1        EQU   0x0A
carry     EQU   0x0B

        ORG     0
        JMP     Start

        ORG     0x400
Start:
        MPG     0
        MVLA    0
        MVAT    PEIO
        MVAT    PFIO
        MVAM    0x1C
        MVAM    0x1D
        MVAM    0x1E
        MVAM    0x1F
        MVLA    1
        MVAT    PF              ; start mark

        MVAM    RPT1            ; A = 1
        MVTA    PA
        ANDL    7
        MVAM    points
        MVTA    PC
        MVAM    n0
        MVTA    PD
        MVAM    n1
        JMP     Count
Add:
        MVLA    12
        MVAM    RPT0
        MVMA    points
        CLRC
Digit:
        MVAM    carry
        MVTA    XMD0
        ADDM    carry           ; at most 16, and then C = 1
        SCEZ
        MVLA    6
        SALT    10
        ADDL    6
        MVAT    XMD0
        MVLA    0
        RLC
        INCM    RPT0
        SCNZ
        JMP     Digit
Count:
        DECM    n0
        SCEZ
        JMP     Add
        DECM    n1
        SCEZ
        JMP     Add
        MVMA    0x1C
        MVAT    PE
        MVMA    0x1D
        MVAT    PE
        MVMA    0x1E
        MVAT    PE
        MVMA    0x1F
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
