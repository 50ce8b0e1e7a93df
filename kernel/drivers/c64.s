; The Commodore 64's keyboard and screen, through its KERNAL. docs/boards.md has the contract of a driver.
;
; Forth sees ASCII, and the special keys as an ANSI terminal sends them. The screen is in its
; lower-case set.

.include "c64/machine.inc"

; For wait.s.
BEAM            = RASTER
BEAM_CYCLES     = 63 + 2 * (CLOCK_HZ > 1000000)

.pushseg
.segment "BSS"
key_sequence:   .res 1  ; the offset in special_keys of what a key has still to send, or 0
disk_device:    .res 1  ; the drive that the file driver has its channels on, or 0 if it must start afresh
kept_x:         .res 1
.popseg

; This also undoes what a program that RESTORE has stopped may have done to the machine.
console_init:
        sei
        lda #KERNAL_AND_IO
        sta PROCESSOR_PORT
        load_ay nmi
        sta NMI_VECTOR
        sty NMI_VECTOR+1
        sta $fffa                       ; for while the KERNAL is switched out
        sty $fffb
        load_ay interrupt
        sta BRK_VECTOR
        sty BRK_VECTOR+1
        lda CIA2_PORT_A
        ora #3                          ; the VIC sees the first 16K
        sta CIA2_PORT_A
        lda #$1b
        sta VIC_CONTROL_1
        lda #$c8
        sta VIC_CONTROL_2
        lda #$14
        sta VIC_MEMORY
        lda #0
        sta SPRITE_ENABLE
        sta key_sequence
        sta disk_device
        sta BYTE_TO_SEND                ; it may have gone already
        ldy #SID_REGISTERS - 1
:       sta SID,y
        dey
        bpl :-
        cli
        jsr CLRCHN                      ; or what follows would go into a file
        lda #LOCK_CASE
        jsr CHROUT
        lda #LOWER_CASE
        jmp CHROUT

console_put:
        jsr to_petscii
        jsr CHROUT
        ldy #0                          ; after a quote, the KERNAL would show control codes
        sty QUOTE_MODE
        rts

; Codes that ASCII lacks are PETSCII already. Keeps X.
to_petscii:
        ldy #petscii_signs - ascii_signs - 1
:       cmp ascii_signs,y
        beq @sign
        dey
        bpl :-
        cmp #'A'
        bcc @done
        cmp #'Z' + 1
        bcc @capital
        cmp #'a'
        bcc @done
        cmp #'z' + 1
        bcs @done
        eor #$a0
@capital:
        eor #$80
@done:  rts
@sign:  lda petscii_signs,y
        rts

; The other way. Keeps X.
to_ascii:
        ldy #petscii_signs - ascii_signs - 1
:       cmp petscii_signs,y
        beq @sign
        dey
        cpy #CONTROL_SIGNS
        bcs :-
        tay
        and #$7f
        cmp #'A'
        bcc @same
        cmp #'Z' + 1
        bcs @same
        cpy #$80
        bcs @done
        ora #$20
@done:  rts
@same:  tya
        rts
@sign:  lda ascii_signs,y
        rts

; The first ones are control codes, which go only to the screen. The rest are what looks most alike.
CONTROL_SIGNS   = 2
ascii_signs:    .byte 8, 10, '_', '`', '{', '|', '}', '~'
petscii_signs:  .byte CURSOR_LEFT, 13, $a4, $ad, $b3, $dd, $ab, $b1

console_poll:
        ldy key_sequence
        beq @new
        lda special_keys,y
        beq @new
        inc key_sequence
        sec
        rts
@new:   stx kept_x
        jsr GETIN
        ldx kept_x
        ldy #0
        sty key_sequence
        cmp #1
        bcc @done
@entry: cmp special_keys,y
        beq @special
:       iny
        ldx special_keys,y
        bne :-
        ldx kept_x
        iny
        cpy #special_keys_end - special_keys
        bcc @entry
        jsr to_ascii
        eor #$ff                        ; C is clear for a key that ASCII lacks
        cmp #$80
        eor #$ff
@done:  rts
@special:
        iny
        sty key_sequence
        bne console_poll

; Each is a key's PETSCII, what it sends, and a zero.
special_keys:
        .byte $14, 127, 0               ; DEL
        .byte $5f, 27, 0                ; the left arrow is where Esc would be
        .byte $8d, 13, 0                ; shifted RETURN
        .byte $a0, ' ', 0               ; shifted space
        .byte $91, 27, "[A", 0
        .byte $11, 27, "[B", 0
        .byte $1d, 27, "[C", 0
        .byte $9d, 27, "[D", 0
        .byte $13, 27, "[H", 0          ; HOME
        .byte $93, 27, "[F", 0          ; CLR is End
        .byte $94, 27, "[2~", 0         ; INST
        .byte $85, 27, "OP", 0          ; F1
        .byte $89, 27, "OQ", 0
        .byte $86, 27, "OR", 0
        .byte $8a, 27, "OS", 0
        .byte $87, 27, "[15~", 0
        .byte $8b, 27, "[17~", 0
        .byte $88, 27, "[18~", 0
        .byte $8c, 27, "[19~", 0
special_keys_end:

; Shows the cursor, or hides it again. The KERNAL has one only for its own line input.
flip_cursor:
        ldy CURSOR_COLUMN
        lda (SCREEN_LINE),y
        eor #$80
        sta (SCREEN_LINE),y
        ; KERNAL 901227-02 gives an empty cell the colour of the background.
        lda SCREEN_LINE
        sta COLOUR_LINE
        lda SCREEN_LINE+1
        and #3
        ora #>COLOUR_RAM
        sta COLOUR_LINE+1
        lda (COLOUR_LINE),y
        eor BACKGROUND
        and #$0f
        bne :+
        lda TEXT_COLOUR
        sta (COLOUR_LINE),y
:       rts

.macro move_cursor
        stx kept_x
        tax
        clc
        jsr PLOT
        ldx kept_x
.endmacro
.include "drivers/cursor.s"

; ( x y a addr -- a' flag ) Call the KERNAL, or the like, with these registers. The flag is its carry.
word "(kernal)", call_kernal, 4, 2, CALL, PRIVATE
        stx kept_x
        jsr @call
        ldx kept_x
        inx
        inx
        sta lo+1,x
        lda #0
        sta hi+1,x
        adc #$ff
        eor #$ff
        jmp set_flag
@call:  peek 0, tmp
        lda lo+1,x
        pha
        ldy lo+2,x
        lda lo+3,x
        tax
        pla
        jmp (tmp)
end_word call_kernal

; For SAVE-FORTH, which puts it at the start of a program.
loader_code:
.include "loader.s"
LOADER_SIZE     = loader_end - loader
LOADER_END      = LOAD_ADDRESS + LOADER_SIZE + 2 + LOADER_PIECES * LOADER_RECORD

; The KERNAL comes here at RESTORE, and at a BRK.
.ifdef TURNKEY
nmi:    rti
interrupt:
        jmp halt
.else
nmi:    pha
        lda break_holds
        beq @now
        bit break_pending               ; a second press does not wait
        bmi @now
        dec break_pending
        pla
        rti
@now:   jmp break_now

interrupt:
        cli
        jmp crashed
.endif
