#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

        MVTA    PA
        MVAM    0x08
Again:  DECM    0x08
        SCNZ                    ; go on unless it was 0
        JMP     Done
        MVLA    1
        MVAT    PE
        MVLA    0
        MVAT    PE
        JMP     Again

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done
