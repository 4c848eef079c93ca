#INCLUDE "NY6.h"

; The sum of the last eight of 40 samples, kept in a ring buffer. The samples step by B:A.
; Each sample lies in two nibbles at 0x20-0x2F, so that the index wraps by itself.

step0     EQU   0x08
step1     EQU   0x09
s0        EQU   0x0A
s1        EQU   0x0B
t0        EQU   0x0C
t1        EQU   0x0D
t2        EQU   0x0E
n0        EQU   0x0F
n1        EQU   0x10
old       EQU   0x11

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

        MVLA    2
        MVAM    RPT1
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
        MVLA    0
        MVAM    t0
        MVAM    t1
        MVAM    t2
Clear:
        MVAT    XMD0            ; RPT0 is 0 from reset
        INCM    RPT0
        SCNZ
        JMP     Clear
Push:
        MVTA    XMD0
        MVAM    old
        SETC
        MVMA    t0
        SUBM    old
        MVAM    t0
        MVMA    s0
        MVAT    XMD0
        MVMA    RPT0            ; this step must keep C
        XORL    1
        MVAM    RPT0
        MVTA    XMD0
        MVAM    old
        MVMA    t1
        SUBM    old
        MVAM    t1
        SCNZ
        DECM    t2
        MVMA    s1
        MVAT    XMD0
        INCM    RPT0
        CLRC
        MVMA    t0
        ADDM    s0
        MVAM    t0
        MVMA    t1
        ADDM    s1
        MVAM    t1
        SCEZ
        INCM    t2              ; leaves C = 0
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
