; What a cartridge begins with. The KERNAL comes here before it has set anything up. The image is
; then loaded as a program's is, so that it runs from RAM and can switch the ROMs.

.include "c64/machine.inc"

        .word cartridge, cartridge
        .byte $c3, $c2, $cd, "80"
cartridge:
        jsr IOINIT
        jsr RAMTAS
        jsr RESTOR
        jsr CINT
        ldx #0
:       lda loader,x
        sta LOAD_ADDRESS,x
        inx
        bne :-
        lda #ALL_ROMS
        jmp from_cartridge - loader + LOAD_ADDRESS

.include "loader.s"
