#INCLUDE "NY6.h"

; A ball under gravity, for 50 steps. Each bounce turns it round and halves its speed.

s0        EQU   0x08
s1        EQU   0x09
h0        EQU   0x0A
h1        EQU   0x0B
h2        EQU   0x0C
n0        EQU   0x0D
n1        EQU   0x0E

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
        MVAM    s0
        MVTA    PB
        MVAM    s1
        MVTA    PC
        MVAM    h0
        MVTA    PD
        MVAM    h1
        MVLA    0
        MVAM    h2
        MVLA    Low0(256-50)
        MVAM    n0
        MVLA    Low1(256-50)
        MVAM    n1
        CLRC
Step:
        MVMA    s0
        ADDL    13
        MVAM    s0
        SCNZ
        DECM    s1
        CLRC
        ADDM    h0
        MVAM    h0
        MVMA    s1
        ADDM    h1
        MVAM    h1
        SCEZ
        INCM    h2
        MVMA    s1
        SALT    8               ; a negative speed has 15 as its next nibble
        DECM    h2
        MVMA    h2
        SAGT    7
        JMP     Next
        MVLA    0
        MVAM    h0
        MVAM    h1
        MVAM    h2
        SETC
        SUBM    s0
        MVAM    s0
        MVLA    0
        SUBM    s1
        CLRC                    ; only a falling ball bounces, so this is positive
        RRC
        MVAM    s1
        MVMA    s0
        RRC
        MVAM    s0
Next:
        INCM    n0
        SCNZ
        JMP     Step
        INCM    n1
        SCNZ
        JMP     Step
        MVMA    h0
        MVAT    PE
        MVMA    h1
        MVAT    PE
        MVMA    h2
        MVAT    PE
        MVMA    s0
        MVAT    PE
        MVMA    s1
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
