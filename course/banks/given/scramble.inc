        ORG     0x10000
Scramble:
        RLA
        XORL    7
        RET
