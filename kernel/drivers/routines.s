; A console through two routines of the machine's own ROM. docs/boards.md has the contract of a driver.

.pushseg
.segment "BSS"
kept_x:         .res 1
.popseg

; That ROM may read its keyboard in an interrupt.
console_init:
        cli
        rts

console_put:
    .if UPPER_CASE
        make_capital
    .endif
        stx kept_x
        jsr CONSOLE_PUT
        ldx kept_x
        rts

console_poll:
        stx kept_x
        jsr CONSOLE_POLL
    .if NO_KEY_IS_ZERO
        cmp #1
    .elseif NO_KEY_SETS_CARRY
        rol a
        eor #1
        ror a
    .endif
        ldx kept_x
        rts
