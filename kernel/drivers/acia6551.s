; The 6551 ACIA. docs/boards.md has the contract of a driver.

ACIA_DATA       = ACIA_BASE
ACIA_STATUS     = ACIA_BASE + 1
ACIA_COMMAND    = ACIA_BASE + 2
ACIA_SETTINGS   = ACIA_BASE + 3

ACIA_RECEIVED   = $08
ACIA_READY      = $10
ACIA_ASKING     = $80                   ; also when DCD or DSR has changed

ACIA_ON         = $09                   ; RTS low, no parity, an interrupt on receiving only
ACIA_SILENT     = $02                   ; not even that

; Chips differ in what a reset leaves, so both registers are written.
.macro start_acia
        lda #ACIA_CONTROL
        sta ACIA_SETTINGS
        lda #ACIA_ON + ACIA_SILENT * (1 - CONSOLE_IRQ)
        sta ACIA_COMMAND
.endmacro

.include "drivers/acia.s"
