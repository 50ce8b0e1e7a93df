; The 6821 of the Apple 1: a keyboard on port A and a display on port B. docs/boards.md has the contract of a driver.

KEYBOARD        = CONSOLE_BASE
KEYBOARD_CONTROL = CONSOLE_BASE + 1     ; bit 7 is set when a key has come
DISPLAY         = CONSOLE_BASE + 2      ; bit 7 is set while it is busy
DISPLAY_CONTROL = CONSOLE_BASE + 3

PIA_PORT        = $04                   ; in place of its register of directions
PIA_ON          = $26                   ; that, a rising edge on line 1, a handshake on line 2, and no interrupt

; If WozMon has set the display up, writing the directions would show a character.
console_init:
        lda DISPLAY_CONTROL
        and #PIA_PORT
        bne :+
        lda #$7f
        sta DISPLAY
:       lda #PIA_ON
        sta KEYBOARD_CONTROL
        sta DISPLAY_CONTROL
        rts

console_put:
        make_capital
        ora #$80
:       bit DISPLAY
        bmi :-
        sta DISPLAY
        rts

console_poll:
        lda KEYBOARD_CONTROL
        asl a
        bcc :+
        lda KEYBOARD
        and #$7f
:       rts
