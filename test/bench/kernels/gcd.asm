#INCLUDE "NY6.h"

; The greatest common divisor of two bytes, by subtraction. Both are made odd, so neither is zero.
; One subtraction both compares and, if it does not borrow, gives the new value.

a0        EQU   0x08
a1        EQU   0x09
b0        EQU   0x0A
b1        EQU   0x0B
t         EQU   0x0C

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
        ORL     1
        MVAM    a0
        MVTA    PB
        MVAM    a1
        MVTA    PC
        ORL     1
        MVAM    b0
        MVTA    PD
        MVAM    b1
        SETC
        JMP     Compare
Less:
        SETC
        MVMA    b0
        SUBM    a0
        MVAM    b0
        MVMA    b1
        SUBM    a1
        MVAM    b1
Compare:
        MVMA    a0              ; C = 1
        SUBM    b0
        MVAM    t
        MVMA    a1
        SUBM    b1
        SCNZ
        JMP     Less
        MVAM    a1
        MVMA    t
        MVAM    a0
        ORM     a1
        SZNZ
        JMP     Compare
        MVMA    b0
        MVAT    PE
        MVMA    b1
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
