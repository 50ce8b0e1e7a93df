; What a file with no addresses of its own begins with: code that moves the pieces of the file to their
; places. It runs at LOAD_ADDRESS wherever it is assembled. The board gives that address, and the two macros.
;
; A record follows for each piece, the highest first: the address to go on at comes before them.
;   +0  where the piece is
;   +2  where it belongs, which is no lower if the two overlap
;   +4  its length

LOADER_PIECES   = 3
LOADER_RECORD   = 6
LOADER_TO       = LOADER_FROM + 2
LOADER_PAGES    = LOADER_FROM + 4

loader:
        before_loading
        ldx #$ff
        txs
        inx
@piece: lda loader_records - loader + LOAD_ADDRESS,x
        sta LOADER_FROM
        lda loader_records - loader + LOAD_ADDRESS + 2,x
        sta LOADER_TO
        lda loader_records - loader + LOAD_ADDRESS + 5,x
        sta LOADER_PAGES
        clc
        adc loader_records - loader + LOAD_ADDRESS + 1,x
        sta LOADER_FROM+1
        lda LOADER_PAGES
        adc loader_records - loader + LOAD_ADDRESS + 3,x
        sta LOADER_TO+1
        ldy loader_records - loader + LOAD_ADDRESS + 4,x
        beq @page
@byte:  dey
        lda (LOADER_FROM),y
        sta (LOADER_TO),y
        tya
        bne @byte
@page:  dec LOADER_FROM+1
        dec LOADER_TO+1
        dec LOADER_PAGES
        lda LOADER_PAGES
        cmp #$ff
        bne @byte
        txa
        adc #LOADER_RECORD - 1          ; C is set
        tax
        cpx #LOADER_PIECES * LOADER_RECORD
        bcc @piece
        after_loading
        .byte $4c                       ; jmp
loader_end:
loader_records  = loader_end + 2
