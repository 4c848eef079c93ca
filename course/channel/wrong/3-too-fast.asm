#INCLUDE "NY6.h"

        ORG     0               ; the chip starts here
        JMP     Start

        ORG     0x400           ; programs go from here on
Start:  MVLA    0
        MVAT    PEIO            ; ports E and F are outputs
        MVAT    PFIO

POINT   MACRO   value
        MVLA    Low0(value)
        MVAM    RPT0
        MVLA    Low1(value)
        MVAM    RPT1
        MVLA    Mid0(value)
        MVAM    RPT2
        MVLA    Mid1(value)
        MVAM    RPT3
        ENDM

        MVLA    CHARC_2CH | CHARC_PWM
        MVAT    CHARC           ; the mixer: two channels, PWM output
        MVLA    15
        MVAT    VOL
        MVLA    0
        CHNO
        POINT   255
        LDEN
        POINT   786
        LDPH

        POINT   Yes
        MVTA    PA
        RRC
        SCEZ
        JMP     Go
        POINT   No
Go:     PLAY

Done:   CWDT0                   ; keep the watchdog quiet
        CWDT1
        JMP     Done

        ORGALIGN 16             ; a sound starts on a multiple of 16
Yes:
#INCLUDATA "yes.wav"
        ORGALIGN 16
No:
#INCLUDATA "no.wav"
