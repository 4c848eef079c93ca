#INCLUDE "NY6.h"

; A state machine that counts the places where 1, 0, 1 comes up among the input's 16 bits.

b0        EQU   0x08
b1        EQU   0x09
b2        EQU   0x0A
b3        EQU   0x0B
state     EQU   0x0C
found     EQU   0x0D
n         EQU   0x0E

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
        MVAM    b0
        MVTA    PB
        MVAM    b1
        MVTA    PC
        MVAM    b2
        MVTA    PD
        MVAM    b3
        MVLA    0
        MVAM    found
        MVAM    n
        CLRC
Bit:
        MVAM    state
        MVMA    b3
        RRC
        MVAM    b3
        MVMA    b2
        RRC
        MVAM    b2
        MVMA    b1
        RRC
        MVAM    b1
        MVMA    b0
        RRC                     ; C = the next bit
        MVAM    b0
        MVMA    state
        SCNZ
        JMP     Zero
        SALT    2
        INCM    found
        MVLA    1               ; a one always leads to state 1
        JMP     Next
Zero:
        RLA                     ; 1 becomes 2, and the others 0
        ANDL    2
Next:
        INCM    n
        SCNZ
        JMP     Bit
        MVAM    state
        MVMA    found
        MVAT    PE
        MVMA    state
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
