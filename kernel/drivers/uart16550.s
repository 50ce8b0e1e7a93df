; The 16550 UART, with its queues on. docs/boards.md has the contract of a driver.

ACIA_DATA       = ACIA_BASE
UART_ENABLES    = ACIA_BASE + 1
UART_QUEUES     = ACIA_BASE + 2
UART_FORMAT     = ACIA_BASE + 3
ACIA_SETTINGS   = ACIA_BASE + 4         ; the modem's outputs
ACIA_STATUS     = ACIA_BASE + 5

ACIA_RECEIVED   = $01
ACIA_READY      = $20

UART_DIVISOR    = $80                   ; makes the first two registers the divisor
UART_8N1        = $03
UART_QUEUES_ON  = $07                   ; and empty, with an interrupt for each byte

ACIA_ON         = $0b                   ; DTR and RTS low, and OUT2, which gates the interrupt on some boards
ACIA_RTS_HIGH   = -$02

.macro start_acia
        lda #UART_DIVISOR
        sta UART_FORMAT
        lda #<ACIA_CONTROL
        sta ACIA_DATA
        lda #>ACIA_CONTROL
        sta UART_ENABLES
        lda #UART_8N1
        sta UART_FORMAT
        lda #UART_QUEUES_ON
        sta UART_QUEUES
        lda #ACIA_ON
        sta ACIA_SETTINGS
        lda #CONSOLE_IRQ
        sta UART_ENABLES
.endmacro

.include "drivers/acia.s"
