        ORG     0x10000
Scramble:
        RLA
        XORL    1..6
        RET
