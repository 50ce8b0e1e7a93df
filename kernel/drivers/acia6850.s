; The 6850 ACIA. docs/boards.md has the contract of a driver.

ACIA_STATUS     = ACIA_BASE
ACIA_SETTINGS   = ACIA_BASE
ACIA_DATA       = ACIA_BASE + 1

ACIA_RECEIVED   = $01
ACIA_READY      = $02

ACIA_RESET      = $03
ACIA_RTS_HIGH   = $40
ACIA_ON         = ACIA_CONTROL + $80 * (CONSOLE_IRQ | FLOW_IRQ_PIN)

.macro start_acia
        lda #ACIA_RESET
        sta ACIA_SETTINGS
        lda #ACIA_ON
        sta ACIA_SETTINGS
.endmacro

.include "drivers/acia.s"
