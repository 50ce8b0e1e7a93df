; What `kiln send --optimize` puts in a board's RAM. The host defines the symbols in capitals.

; Adds `pages` pages from `first` on to `sums`, but for the first `skip` bytes.
; Another kernel may be running, so it leaves the zero page as it was.
add_up: lda POINTER
        pha
        lda POINTER+1
        pha
        txa
        pha
        lda first
        sta POINTER
        lda first+1
        sta POINTER+1
        ldy skip
        lda sums
@byte:  clc
        adc (POINTER),y
        tax
        adc sums+1
        sta sums+1
        txa
        iny
        bne @byte
        inc POINTER+1
        dec pages
        bne @byte
        sta sums
        pla
        tax
        pla
        sta POINTER+1
        pla
        sta POINTER
        rts
first:  .word 0
skip:   .byte 0
pages:  .byte 0
sums:   .word 0

; Takes blocks until one has no bytes. Each is a key, and then, with the key XORed in: a count, an address,
; the bytes, and two sums. A key of $FF is passed over. The answer is + or -. It begins with a +.
receive:
        txa
        pha
        jmp @good
@block: jsr next
        cmp #$ff
        beq @block
        sta key
        ldx #0
        stx low
        stx high
        jsr take
        clc
        adc #5
        sta count
:       jsr take
        cpx count
        bne :-
        lda low
        ora high
        bne @bad
        ldy BUFFER
        beq @done
        lda BUFFER+1
        sta POINTER
        lda BUFFER+2
        sta POINTER+1
:       lda BUFFER+2,y
        dey
        sta (POINTER),y
        bne :-
@good:  lda #'+'
@say:   jsr PUT
        jmp @block
@bad:   lda #'-'
        bne @say
@done:  pla
        tax
        lda #'+'
        jmp PUT

take:   jsr next
        eor key
        sta BUFFER,x
        inx
        tay
        clc
        adc low
        sta low
        clc
        adc high
        sta high
        tya
        rts

next:   jsr POLL
        bcc next
        rts

key:    .byte 0
count:  .byte 0
low:    .byte 0
high:   .byte 0
