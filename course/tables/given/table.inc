        ORG     0x530
Table:
        DW      166
        DW      169
        DW      216
        DW      165
        DW      234
        DW      230
        DW      207
        DW      230
        DW      204
        DW      57
        DW      202
        DW      19
        DW      218
        DW      172
        DW      102
        DW      152
