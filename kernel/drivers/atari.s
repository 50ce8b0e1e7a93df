; The screen editor and the keyboard of the 8-bit Ataris, through CIO. docs/boards.md has the contract of a driver.
;
; Forth sees ASCII, and the arrow keys as an ANSI terminal sends them.

.include "atari/machine.inc"

EDITOR          = $00                   ; the offsets of two control blocks
KEYBOARD        = $20
CLEAR_SCREEN    = 12
CAPS_KEY        = $3c                   ; the codes of two keys, with neither Shift nor Control
INVERSE_KEY     = $27
FIRST_ARROW     = $1c

; For wait.s.
BEAM            = LINE_PAIRS
BEAM_CYCLES     = 228

.pushseg
.segment "BSS"
keys_to_come:   .res 2                  ; the rest of an arrow's sequence, or zeros
disk_device:    .res 1                  ; 0 if the file driver must start afresh
kept_x:         .res 1
.popseg

console_init:
        lda IRQ_MASK                    ; BREAK would make CIO drop characters
        and #$7f
        sta IRQ_MASK
        sta IRQ_ENABLE
        load_ay interrupt
        sta BRK_VECTOR
        sty BRK_VECTOR+1
        lda #0
        sta keys_to_come
        sta keys_to_come+1
        sta disk_device
        sta SHIFT_LOCK
        ldy CURSOR_COLUMN
        cpy LEFT_MARGIN
        bne :+
        sta CURSOR_COLUMN
:       sta LEFT_MARGIN
        cli
        lda #CIO_CLOSE
        jsr ask_keyboard
        load_ay @name
        sta IOCB_BUFFER + KEYBOARD
        sty IOCB_BUFFER + KEYBOARD + 1
        lda #4                          ; for reading
        sta IOCB_MODE + KEYBOARD
        lda #CIO_OPEN
        bne ask_keyboard
@name:  .byte "K:", END_OF_LINE

; Gives the keyboard the command in A.
ask_keyboard:
        ldy #KEYBOARD
        sta IOCB_COMMAND + KEYBOARD
; With a length of 0, CIO passes one character in A. Y is the control block.
call_for_character:
        stx kept_x
        pha
        tya
        tax
        lda #0
        sta IOCB_LENGTH,x
        sta IOCB_LENGTH+1,x
        pla
        jsr CIOV
        ldx kept_x
        rts

console_put:
        ldy #atascii_controls - ascii_controls - 1
:       cmp ascii_controls,y
        beq @control
        dey
        bpl :-
        cmp #13
        beq @done
        cmp #ESCAPE
        beq @escaped
        cmp #'}'                        ; this and the two after it would steer the screen
        bcc @put
        cmp #$80
        bcs @put
@escaped:
        pha
        lda #ESCAPE
        jsr @put
        pla
        bne @put
@control:
        lda atascii_controls,y
@put:   ldy #CIO_PUT
        sty IOCB_COMMAND + EDITOR
        ldy #EDITOR
        beq call_for_character
@done:  rts

ascii_controls:   .byte 7, 8, 9, 10, CLEAR_SCREEN
atascii_controls: .byte $fd, $1e, $7f, END_OF_LINE, $7d

; The keyboard's handler would wait for another key after these two, so it never sees them.
console_poll:
        lda keys_to_come
        beq :+
        ldy keys_to_come+1
        sty keys_to_come
        ldy #0
        sty keys_to_come+1
        sec
        rts
:       lda LAST_KEY
        cmp #$ff
        beq @none
        and #$3f
        cmp #INVERSE_KEY
        beq @drop
        cmp #CAPS_KEY
        bne @key
        lda SHIFT_LOCK
        eor #$40
        sta SHIFT_LOCK
@drop:  lda #$ff
        sta LAST_KEY
@none:  clc
        rts
@key:   lda #CIO_GET
        jsr ask_keyboard
        ldy #ascii_keys - atascii_keys - 1
:       cmp atascii_keys,y
        beq @other
        dey
        bpl :-
        sec
        rts
@other: lda ascii_keys,y
        cpy #4
        bcs :+
        sta keys_to_come+1
        lda #'['
        sta keys_to_come
        lda #ESCAPE
        sec
:       rts

; The arrows, RETURN, BACK S, TAB, and Control with BACK S, since there is no key for a tilde.
atascii_keys:   .byte FIRST_ARROW, FIRST_ARROW + 1, FIRST_ARROW + 2, FIRST_ARROW + 3, END_OF_LINE, $7e, $7f, $fe
ascii_keys:     .byte "ABDC", 13, 127, 9, '~'

.macro move_cursor
        sta CURSOR_ROW
        sty CURSOR_COLUMN
.endmacro
.include "drivers/cursor.s"

; ( offset -- status ) Have CIO carry out the control block at this offset.
word "(cio)", call_cio, 1, 1, CALL, PRIVATE
        stx kept_x
        lda lo,x
        tax
        jsr CIOV
        ldx kept_x
        sty lo,x
        rts
end_word call_cio

; The operating system comes here at a BRK.
interrupt:
        cli
    .ifdef TURNKEY
        jmp halt
    .else
        jmp crashed
    .endif
