; The 8-bit Ataris: the variables and calls of their operating system, and their chips.

IRQ_MASK        = $10   ; POKMSK
LEFT_MARGIN     = $52
CURSOR_ROW      = $54
CURSOR_COLUMN   = $55
BRK_VECTOR      = $0206
SHIFT_LOCK      = $02be ; $40 for capitals
LAST_KEY        = $02fc ; $ff if there is none

; Each of the eight control blocks has 16 bytes. CIOV takes its offset in X, and gives a status in Y.
IOCB_COMMAND    = $0342
IOCB_BUFFER     = $0344
IOCB_LENGTH     = $0348
IOCB_MODE       = $034a
CIOV            = $e456

CIO_OPEN        = 3
CIO_GET_LINE    = 5
CIO_GET         = 7
CIO_PUT         = 11
CIO_CLOSE       = 12
CIO_RENAME      = 32
CIO_DELETE      = 33

IRQ_ENABLE      = $d20e
LINE_PAIRS      = $d40b ; VCOUNT

COLUMNS         = 40
ROWS            = 24
END_OF_LINE     = $9b
ESCAPE          = $1b
