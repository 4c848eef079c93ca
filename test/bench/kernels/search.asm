#INCLUDE "NY6.h"

; How many of 15 rising thresholds the byte on ports B:A has reached, by binary search.
; RPT1 and RPT3-RPT5 are still 0 from reset.

v0        EQU   0x08
v1        EQU   0x09
low       EQU   0x0A
high      EQU   0x0B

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
        MVLA    Mid0(Thresholds)
        MVAM    RPT2
        MVLA    15
        MVAM    high
        MVLA    0
        MVAM    low
        CLRC
Halve:
        ADDM    high            ; A = low, C = 0
        RRC
        MVAM    RPT0
        LDPR
        RDN
        CLRC                    ; C = 1 if the threshold is above the value
        SUBM    v0
        MVMA    ROD1
        SUBM    v1
        MVMA    RPT0
        SCEZ
        MVAM    high
        SCNZ
        INCA
        SCNZ
        MVAM    low
        MVMA    low
        SETC
        SUBM    high
        MVMA    low
        SCNZ
        JMP     Halve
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

        ORGALIGN 256
Thresholds:
        DW      3
        DW      9
        DW      17
        DW      28
        DW      40
        DW      55
        DW      71
        DW      90
        DW      110
        DW      131
        DW      152
        DW      175
        DW      199
        DW      222
        DW      247
