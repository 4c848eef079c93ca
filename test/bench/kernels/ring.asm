#INCLUDE "NY6.h"

; The sum of the last eight of 40 samples, kept in a ring buffer. The samples step by B:A.
; Their low nibbles lie at 0x20-0x27 and their high ones at 0x30-0x37. RPT0 and RPT2 are 0 from reset.

step0     EQU   0x08
step1     EQU   0x09
s0        EQU   0x0A
s1        EQU   0x0B
t0        EQU   0x0C
t1        EQU   0x0D
t2        EQU   0x0E
n0        EQU   0x0F
n1        EQU   0x10

        ORG     0
        JMP     Start

        ORG     0x400
Start:
        MPG     0
        MVLA    0
        MVAT    PEIO
        MVAT    PFIO
        MVAM    t0
        MVAM    t1
        MVAM    t2
        MVLA    2
        MVAM    RPT1
        MVLA    3
        MVAM    RPT3
        MVLA    0
Clear:
        MVAT    XMD0
        MVAT    XMD1
        INCM    RPT2
        INCM    RPT0
        SCNZ
        JMP     Clear
        MVLA    1
        MVAT    PF              ; start mark

        MVTA    PA
        MVAM    step0
        MVTA    PB
        MVAM    step1
        MVTA    PC
        MVAM    s0
        MVTA    PD
        MVAM    s1
        MVLA    Low0(256-40)
        MVAM    n0
        MVLA    Low1(256-40)
        MVAM    n1
Push:
        SETC
        MVTA    XMD0
        XORL    15              ; adding the inverse subtracts
        ADDM    t0
        MVAM    t0
        MVTA    XMD1
        XORL    15
        ADDM    t1
        MVAM    t1
        SCNZ
        DECM    t2
        CLRC
        MVMA    s0
        MVAT    XMD0
        ADDM    t0
        MVAM    t0
        MVMA    s1
        MVAT    XMD1
        ADDM    t1
        MVAM    t1
        SCEZ
        INCM    t2
        MVMA    RPT0
        INCA
        ANDL    7
        MVAM    RPT0
        MVAM    RPT2
        MVMA    s0
        ADDM    step0
        MVAM    s0
        MVMA    s1
        ADDM    step1
        MVAM    s1
        INCM    n0
        SCNZ
        JMP     Push
        INCM    n1
        SCNZ
        JMP     Push
        MVMA    t0
        MVAT    PE
        MVMA    t1
        MVAT    PE
        MVMA    t2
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
