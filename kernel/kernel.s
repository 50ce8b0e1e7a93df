; The Kiln kernel: the primitives, the text interpreter and the resident compiler.
; Everything else is Forth, in bootstrap/.
;
; Registers
;   X      indexes the data stack. It counts down from STACK_CELLS (empty) to 0 (full).
;   A, Y   free, like the flags. No routine keeps them unless it says so.
;   S      the return stack. Decimal mode is off.
;
;              guard    X                        STACK_CELLS
;            +--------+---+---+---+-- ... --+---+
;        lo  |        |   |top|2nd|         |   |   low bytes
;            +--------+---+---+---+-- ... --+---+
;        hi  |        |   |top|2nd|         |   |   high bytes
;            +--------+---+---+---+-- ... --+---+
;
; Code may move X first and read the cells below it afterwards, and X may hold other things
; for a moment, so an interrupt handler cannot simply push on this stack: see handler.s.
;
; tmp to tmp4 are scratch cells: any call may change them.
;
; SMALL is set where there is room only for Core. That kernel does not inline or fuse, has no unrolled
; arithmetic and no short way for typing, and lacks what only optional word sets need.
;
; LOADED is set for a machine that loads the program, so that its ROM is the top of its RAM.
;
; A label that starts with host_ is where stage one steps in. On the board, the code there
; simply runs.

.include "board.inc"
.include "cpu.inc"
.include "word.inc"
.include "variables.s"

.segment "CODE"
.include "boot.s"
.ifdef TURNKEY
.include "turnkey.s"
.endif
.include "driver.inc"
.include "halt.s"
.include "stack.s"
.include "return.s"
.include "logic.s"
.include "arithmetic.s"
.include "multiply.s"
.include "memory.s"
.include "flow.s"
.include "exception.s"
.include "console.s"
.include "parse.s"
.include "number.s"
.include "picture.s"
.include "find.s"
.include "dictionary.s"
.include "directives.s"
.include "interpret.s"
.include "check.s"
.include "compile.s"
.include "colon.s"
.if !SMALL
.include "operands.s"
.include "rules.s"
.include "locals.s"
.include "wait.s"
.endif
.include "break.s"
.if VIA_BASE
.include "via.s"
.endif
.if INTERRUPTS
.include "interrupt.s"
.include "handler.s"
.endif
.if TASKS
.include "tasks.s"
.endif
.include "thread.s"

; An image has what follows only if it needs it.
spare_routines:
.include "spare.s"
.include "deep.s"
.if FLOATS
.include "float.s"
.endif
.if SPI_CLOCK_MASK
.include "spi.s"
.endif
.if I2C_CLOCK_MASK
.include "i2c.s"
.endif
.if PS2_CLOCK_MASK
.include "ps2.s"
.endif
.include "build-only.s"
